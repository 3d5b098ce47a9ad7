"""Proving a claim from its rules, refuting it with a witness, and writing the proof for Lean."""
