"""The reader of holobij's own notation: T = leaf | fork(T, T) {size=0, u=1} | all(T+)."""

from holobij._base.scanner import QUOTED, Scanner
from holobij.classes.specification.operators import SIGNS, argument_of
from holobij.classes.specification.specification import Argument, Constructor
from holobij.grammars.readers.draft import NO_MARKS, Draft, GrammarError
from holobij.grammars.readers.lookalikes import Lookalikes
from holobij.grammars.typed_vocabulary import TypedVocabulary

_DEFINES = ["=", "::="]
_KEYS = Lookalikes(["size", "weight"])


def from_notation(text: str) -> TypedVocabulary:
    scanner, draft = Scanner(text, rf"{QUOTED}|\w+|::=", "a grammar", GrammarError), Draft()
    types, doubts, listed = Lookalikes(scanner.defined_names(_DEFINES)), [], set()
    while scanner.next:
        if scanner.comes(r"%\w|[?!]*\w+\s*:(?!:?=)"):
            raise scanner.fault("expected a definition, as in T = leaf; Lark's go to from_lark")
        where, owner = scanner.where, scanner.name("the name of a type")
        scanner.expect(*_DEFINES)
        draft.define(owner, where)
        scanner.takes("|")
        own = [_alternative(scanner, draft, owner, types)]
        while scanner.takes("|"):
            own.append(_alternative(scanner, draft, owner, types))
        if not scanner.takes(";") and scanner.next and scanner.after_next not in _DEFINES:
            raise scanner.unexpected("'|' or the next definition")
        is_mixed = any(name[0].islower() and name not in types.names for name, _ in own)
        listed |= {(owner, name) for name, _ in own}
        doubts += [(name, bare, is_mixed and name[0].isupper()) for name, bare in own if bare]
    for name, where, by_style in doubts:
        if (like := types.like(name, by_style)) and (by_style or (like, name) not in listed):
            raise GrammarError(
                f"{where}: {name} is not defined, but looks like the type {like}; for a "
                f"constructor, write {name}()"
            )
    return draft.finished()


def _alternative(scanner: Scanner, draft: Draft, owner: str, types: Lookalikes) -> tuple[str, str]:
    """Return the name, and where it stands if nothing but its spelling makes it a constructor."""
    if scanner.after_next in _DEFINES:
        raise scanner.fault(f"{owner} lacks an alternative before this definition")
    where, name = scanner.where, scanner.name("a constructor or a type")
    is_bare = scanner.next not in ("(", "{")
    if name in types.names:
        if not is_bare:
            raise GrammarError(f"{where}: {name} is a type, so a constructor needs another name")
        draft.include(owner, name, where)
    else:
        arguments, keys = _arguments(scanner), _keys(scanner)
        size = keys.pop("size", 1)
        draft.add(owner, Constructor(name, arguments, size, tuple(sorted(keys.items()))), where)
    if scanner.next in SIGNS:
        raise scanner.fault(f"a list is an argument of a constructor, as in all(T{scanner.next})")
    return name, where if is_bare and name not in types.names else ""


def _arguments(scanner: Scanner) -> tuple[Argument, ...]:
    arguments = []
    if scanner.takes("("):
        while not scanner.takes(")"):
            arguments.append(argument_of(scanner.name("a type"), scanner.takes(*SIGNS)))
            if not scanner.takes(",") and scanner.next != ")":
                raise scanner.unexpected("',' or ')'")
    return tuple(arguments)


def _keys(scanner: Scanner) -> dict[str, int]:
    keys: dict[str, int] = {}
    if scanner.takes("{"):
        while not scanner.takes("}"):
            if (key := scanner.next.strip("'\"")) in keys:
                raise scanner.fault(f"{key} is given twice")
            if key.lower() not in NO_MARKS and (like := _KEYS.like(scanner.next)):
                raise scanner.fault(f"{key} looks like {like}; for a mark, write '{key}' in quotes")
            if not (scanner.comes(QUOTED) and scanner.takes(scanner.next)):
                scanner.name("size, a mark or '}'")
            scanner.expect("=")
            keys[key] = scanner.number(key)
            scanner.takes(",")
    return keys
