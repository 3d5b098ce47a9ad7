"""Singularity analysis: where a branch stops being analytic, and what that says of its terms."""
