import pytest

from holobij._base import memory


@pytest.mark.parametrize(
    ("own", "folder", "limit", "usage", "prefix"),
    [
        ("0::/job/step", "job", "memory.max", "memory.current", ""),
        ("4:memory:/job", "memory/job", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
    ],
)
def test_other_processes_of_a_control_group_count(
    own, folder, limit, usage, prefix, tmp_path, monkeypatch
):
    (tmp_path / "own").write_text(own)
    (group := tmp_path / folder).mkdir(parents=True)
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    (group / limit).write_text(f"{100 * 10**9}\n")
    (group / usage).write_text(f"{9995 * 10**7}\n")
    (group / "memory.stat").write_text(f"anon 7\n{prefix}inactive_file {10**8}\n")
    memory.require_memory(14 * 10**7, "this")
    with pytest.raises(ValueError, match="this needs 0.16 GB of memory, and 0.15 GB is free"):
        memory.require_memory(16 * 10**7, "this")
