"""The reader of a Lark parser's rules. The size of a sentence is its number of tokens."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from holobij._base.arguments import instance, ordered
from holobij._base.extras import needing
from holobij._base.text import brief
from holobij.classes.specification.specification import Argument, Constructor
from holobij.grammars.layout import Break, Layout, Word
from holobij.grammars.readers.draft import Draft, GrammarError
from holobij.grammars.readers.lark_trials import Lexer, Trials
from holobij.grammars.readers.regex_examples import examples
from holobij.grammars.typed_vocabulary import TypedVocabulary

with needing("lark", "reading a Lark grammar"):
    import lark
    from lark.indenter import Indenter
    from lark.load_grammar import load_grammar

Texts = Mapping[str, str | Iterable[str]]
_SEPARATORS = (" ", "\t", "\n")
_RULE = re.compile(r"^[ \t]*[?!]{0,2}(_?[a-z]\w*)(?:\.-?\d+)?[ \t]*:", re.MULTILINE)


def from_lark(parser: Any, terminals: Texts | None) -> TypedVocabulary:
    """A constructor has the name of its alias or its rule, with a number if it shares that."""
    if isinstance(parser, str):
        parser = parser_of(parser, None, None)
    instance(parser, lark.Lark, "the parser")
    if not isinstance(terminals, Mapping | None):
        raise TypeError(f"terminals must be a dict of texts by name, not {brief(terminals)}")
    trials, draft = Trials(parser), Draft()
    lexicon, rules = _Lexicon(parser, terminals or {}, trials), trials.rules
    alternatives = Counter(str(rule.origin.name) for rule in rules)
    for name in dict.fromkeys([*map(str, parser.options.start), *alternatives]):
        draft.define(name, f"the rule {name}")
    groups = [str(rule.alias or rule.origin.name) for rule in rules]
    sharing, seen = Counter(groups), Counter[str]()
    for rule, group in zip(rules, groups, strict=True):
        owner = str(rule.origin.name)
        seen[group] += 1
        is_unique = sharing[group] == 1 and alternatives[group] == (group == owner)
        own = _constructor(group if is_unique else f"{group}.{seen[group]}", rule, lexicon)
        draft.add(owner, own._replace(group=group), f"the rule {owner}")
    for name, texts in lexicon.texts.items():
        if len(texts) > 1:
            draft.define(name, where := f"the terminal {name}")
            for text in texts:
                draft.add(name, Constructor(f"{name}:{text}", words=((text,),), group=name), where)
    return draft.finished(lexicon.layout)


def parser_of(text: str, path: str | None, start: str | None) -> Any:
    """The parser for a grammar's text. It starts at the rule `start`, or else at the first."""
    try:
        grammar, _ = load_grammar(text, path or "<string>", [], False)
        rules = [*_RULE.findall(text), *(str(name) for name, *_ in grammar.rule_defs)]
        if not rules:
            raise GrammarError("the grammar has no rule, such as start: item+")
        if (start := start or ("start" if "start" in rules else rules[0])) not in rules:
            raise GrammarError(f"{brief(start)} is not among the rules {brief(sorted({*rules}))}")
        return lark.Lark(grammar, start=start, source_path=path)
    except RecursionError:
        raise GrammarError("brackets or templates are nested too deep for Lark") from None
    except Exception as error:  # Lark lets many kinds through, such as a missing import's
        cause = " ".join(str(error).strip().split("\n\n")[0].split()) or repr(error)
        if isinstance(error.__context__, lark.UnexpectedCharacters):
            cause += f" {error.__context__.char!r}"
        raise GrammarError(cause) from None


def _constructor(name: str, rule: Any, lexicon: "_Lexicon") -> Constructor:
    words: list[list[Word]] = [[]]
    arguments = []
    for symbol in rule.expansion:
        if symbol.is_term and len(texts := lexicon.texts[symbol.name]) == 1:
            words[-1] += texts
        else:
            arguments.append(Argument(str(symbol.name)))
            words.append([])
    size = len(rule.expansion) - len(arguments)
    return Constructor(name, tuple(arguments), size, words=tuple(map(tuple, words)))


class _Lexicon:
    """The texts of the terminals. One with several texts becomes a type."""

    def __init__(self, parser: Any, given: Texts, trials: Trials) -> None:
        self._flags, self._given = parser.options.g_regex_flags, given
        self._terminals = {str(terminal.name): terminal.pattern for terminal in parser.terminals}
        self._patterns = {name: _compiled(p, self._flags) for name, p in self._terminals.items()}
        names = {str(s.name) for rule in parser.rules for s in rule.expansion if s.is_term}
        if unused := [name for name in given if name not in names]:
            raise ValueError(f"terminals has {brief(unused[0])}, which no rule uses")
        self._breaks = _breaks(parser.options.postlex, names)
        ignored = [self._patterns[name] for name in parser.lexer_conf.ignore]
        separator = next((s for s in _SEPARATORS if any(own.fullmatch(s) for own in ignored)), "")
        self.layout = Layout(separator, bool(self._breaks))
        used = (str(s.name) for rule in trials.rules for s in rule.expansion if s.is_term)
        self.texts = {name: self._texts(name) for name in dict.fromkeys(used)}
        Lexer(parser, self._patterns, self.layout).settle(self.texts, self._examples, trials)

    def _texts(self, name: str) -> list[Word]:
        if name in self._given:
            return [*self._checked(name, self._given[name])]
        if name in self._breaks:
            return [self._breaks[name]]
        if name in self._terminals and self._terminals[name].type == "str":
            return [self._terminals[name].value]
        for text in self._examples(name):
            return [text]
        raise GrammarError(f"the terminal {name} needs a text: give terminals={{{name!r}: ...}}")

    def _examples(self, name: str) -> Iterator[str]:
        """The texts that holobij may choose. Those that no other terminal matches come first."""
        if name in self._terminals.keys() - self._given.keys() - self._breaks.keys():
            own = partial(examples, self._terminals[name].to_regexp(), self._flags)
            others = [pattern for other, pattern in self._patterns.items() if other != name]
            yield from (text for text in own() if not any(o.fullmatch(text) for o in others))
            yield from own()

    def _checked(self, name: str, given: str | Iterable[str]) -> list[str]:
        texts = [given] if isinstance(given, str) else list(ordered(given, f"the texts of {name}"))
        if not texts:
            raise ValueError(f"the terminal {name} needs at least one text")
        for text in texts:
            instance(text, str, f"a text of {name}")
            if name in self._patterns and not self._patterns[name].fullmatch(text):
                raise ValueError(f"{brief(text)} does not match the terminal {name}")
        return texts


def _compiled(pattern: Any, flags: int) -> re.Pattern[str]:
    try:
        return re.compile(pattern.to_regexp(), flags)
    except re.error as error:  # as with Lark's regex=True
        raise GrammarError(
            f"Python's re cannot read the terminal /{pattern.value}/: {error}"
        ) from None


def _breaks(postlex: Any, names: set[str]) -> dict[str, Break]:
    """The terminals that an `Indenter` handles. With none, those that have its usual names."""
    if isinstance(postlex, Indenter):
        own = [postlex.NL_type, postlex.INDENT_type, postlex.DEDENT_type]
    elif {"_INDENT", "_DEDENT"} <= names:
        own = ["_NEWLINE" if "_NEWLINE" in names else "_NL", "_INDENT", "_DEDENT"]
    else:
        return {}
    return dict(zip(own, Break, strict=True))
