"""What every row form must do."""

from itertools import pairwise

import numpy as np

from holobij.classes.row_forms import ENTRY, resized


def rows_of_the_objects(form, size, objects, chance):
    """Assert that blocks cut anywhere give these objects in order, and return their rows."""
    slots = form.slots(size)
    cuts = sorted({0, slots, *(chance.randint(0, slots) for _ in range(25))})
    blocks = [resized(form.block(size, *ends), form.width(size)) for ends in pairwise(cuts)]
    rows = np.concatenate([np.empty((0, form.width(size)), ENTRY), *blocks])
    assert [form.decode(row, size) for row in rows] == objects
    assert all(a < b for a, b in pairwise(rows.tolist())) and form.holds(rows, size).all()
    written = np.zeros_like(rows)
    for value, row in zip(objects, written, strict=True):
        form.encode(value, size, row)
    assert (written == rows).all()
    return rows
