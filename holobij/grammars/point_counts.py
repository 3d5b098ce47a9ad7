"""Pickles of pointed grammars look this name up here."""

from holobij.structure.point_counts import PointCount
