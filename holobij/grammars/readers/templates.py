"""The reader of templates: {"num": ["1", "({num} + {num})"]}."""

import re
from collections.abc import Iterable, Mapping
from string import Formatter

from holobij._base.arguments import instance, ordered
from holobij._base.text import brief
from holobij.classes.specification.specification import Argument, Constructor
from holobij.grammars.readers.draft import Draft, GrammarError
from holobij.grammars.typed_vocabulary import TypedVocabulary

_IN_ANGLES = re.compile("<[^<>]+>")  # as BNF writes a type


def from_templates(templates: Mapping[str, Iterable[str]]) -> TypedVocabulary:
    """A template is the name of its constructor."""
    draft = Draft()
    for owner, own in templates.items():
        draft.define(instance(owner, str, "the name of a type"), f"the key {brief(owner)}")
        if isinstance(own, str):
            raise TypeError(f"{owner} needs a list of templates, not {brief(own)}")
        for template in ordered(own, f"the templates of {owner}"):
            where = f"the template {brief(instance(template, str, 'a template'))} of {owner}"
            draft.add(owner, constructor := _constructor(template, where), where)
            named = (key for (text,) in constructor.words for key in _IN_ANGLES.findall(str(text)))
            if key := next(filter(templates.__contains__, named), None):
                raise GrammarError(f"{where}: {key} would be plain text; write {{{key}}}")
    return draft.finished()


def _constructor(template: str, where: str) -> Constructor:
    hint = "write {type} for a part, and {{ or }} for a brace"
    try:
        fields = list(Formatter().parse(template))
    except ValueError:
        raise GrammarError(f"{where}: a brace has no partner; {hint}") from None
    pieces, arguments = [""], []
    for text, name, specification, conversion in fields:
        pieces[-1] += text
        if name is not None:
            if not name or specification or conversion:
                raise GrammarError(f"{where}: braces hold only the name of a type; {hint}")
            pieces.append("")
            arguments.append(Argument(name))
    return Constructor(template, tuple(arguments), words=tuple((piece,) for piece in pieces))
