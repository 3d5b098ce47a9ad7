"""Trying sentences on a Lark parser, whose lexer may split a text otherwise than it was written."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any

from holobij._base.extras import needing
from holobij._base.text import brief
from holobij.grammars.layout import Break, Layout, Word
from holobij.grammars.readers.draft import GrammarError

with needing("lark", "reading a Lark grammar"):
    import lark
    from lark.indenter import DedentError

_TRIALS, _FREE_STEPS, _MOST_STEPS, _MOST_SPARES = 600, 30, 1000, 50
_MOST_PARSING = 3000  # for one misreading, in squares of the lengths of the sentences

Sentence = list[tuple[str, Word]]  # each terminal, with its text
Misreading = tuple[str, str, str]  # a terminal, the next one, and what the lexer finds
Examples = Callable[[str], Iterator[str]]


class Trials:
    """The rules that some sentence uses, and seeded sentences that use each of them."""

    def __init__(self, parser: Any) -> None:
        self._ending: dict[str, Any] = {}  # for each name, a rule that leads to an end
        live: list[Any] = []
        while len(live) < len(live := list(filter(self._ends, parser.rules))):
            self._ending = {rule.origin.name: rule for rule in reversed(live)} | self._ending
        self._own = defaultdict(list)
        for rule in live:
            self._own[rule.origin.name].append(rule)
        self._uses: dict[str, Any] = dict.fromkeys(names := [*parser.options.start])
        for name in names:  # the list grows as it is read
            for rule in self._own[name]:
                for place, symbol in enumerate(rule.expansion):
                    if not symbol.is_term and symbol.name not in self._uses:
                        self._uses[symbol.name] = rule, place
                        names.append(symbol.name)
        self.rules = [rule for rule in live if rule.origin.name in self._uses]

    def __iter__(self) -> Iterator[tuple[str, list[tuple[str, int]]]]:
        """Yield a start, and terminals that it derives, each with a number to choose its text."""
        rng = random.Random(0)
        for trial in range(max(_TRIALS, len(self.rules)) if self.rules else 0):
            rule, found = self.rules[trial % len(self.rules)], list[tuple[str, int]]()
            due = rule.expansion[::-1]
            while use := self._uses[rule.origin.name]:
                rule, place = use
                due = [*rule.expansion[:place:-1], *due, *rule.expansion[:place][::-1]]
            for step in range(_MOST_STEPS):
                if not due:
                    yield rule.origin.name, found
                    break
                if (symbol := due.pop()).is_term:
                    found.append((str(symbol.name), rng.getrandbits(16)))
                else:
                    is_free = step < trial % _FREE_STEPS
                    own = self._own[symbol.name] if is_free else [self._ending[symbol.name]]
                    due += rng.choice(own).expansion[::-1]

    def _ends(self, rule: Any) -> bool:
        return all(symbol.is_term or symbol.name in self._ending for symbol in rule.expansion)


class Lexer:
    """Lark's basic lexer, which is its strictest, finds suspects. The parser itself judges them."""

    def __init__(self, parser: Any, patterns: Mapping[str, re.Pattern[str]], layout: Layout):
        self._parser, self._patterns, self._layout = parser, patterns, layout
        self._order = sorted(
            parser.terminals,
            key=lambda t: (-t.priority, -t.pattern.max_width, -len(t.pattern.value), t.name),
        )
        self._rivals, self._keyword = cache(self._starting_with), cache(self._keyword_or_own)

    def settle(self, texts: dict[str, list[Word]], examples: Examples, trials: Trials) -> None:
        """Change the texts that holobij chose until the parser reads each trial, or refuse."""
        spares = cache(lambda name: dict.fromkeys(islice(examples(name), _MOST_SPARES)))
        while rejected := self._first_rejected(texts, trials):
            sentence, (*pair, found) = rejected
            faults = len(self._suspects(sentence))
            for name, text in ((own, spare) for own in pair for spare in spares(own)):
                changed = [(own, text if own == name else word) for own, word in sentence]
                if len(self._suspects(changed)) < faults:
                    texts[name] = [text]
                    del spares(name)[text]
                    break
            else:
                raise GrammarError(
                    f"the parser rejects {brief(self._layout.joined([w for _, w in sentence]))}, "
                    f"since its lexer misreads {' before '.join(pair)}"
                    f"{f' as {found}' * (found != pair[0])}: give other texts with terminals=, or "
                    "let the grammar keep its terminals apart, as with %ignore"
                )

    def _first_rejected(
        self, texts: Mapping[str, list[Word]], trials: Trials
    ) -> tuple[Sentence, Misreading] | None:
        effort, seen = Counter[Misreading](), set()
        for start, trial in trials:
            sentence = [(name, texts[name][k % len(texts[name])]) for name, k in trial]
            suspects = [] if (key := (start, *sentence)) in seen else self._suspects(sentence)
            if suspects and effort[least := min(suspects, key=effort.__getitem__)] < _MOST_PARSING:
                if self._rejects(start, sentence):
                    return sentence, least
                effort.update(dict.fromkeys(suspects, len(sentence) ** 2))
            seen.add(key)
        return None

    def _suspects(self, sentence: Sentence) -> list[Misreading]:
        text, end, found = self._layout.joined([word for _, word in sentence]), 0, []
        ignored = self._parser.lexer_conf.ignore
        names = [*(name for name, _ in sentence), "the end"]
        for place, (name, word) in enumerate(sentence):
            if isinstance(word, Break):
                _require_a_line_end(sentence, place)
                lexed, is_read = name, not self._parser.options.postlex
            else:
                end = (start := text.index(word, end)) + len(word)
                gap = self._lexed(text, end)[0] if self._layout.separator else ""
                lexed, matched = self._lexed(text, start)
                is_read = (lexed, matched) == (name, word) and name not in ignored
                is_read &= not gap or gap in ignored or text[end] == "\n"
            found += [] if is_read else [(name, names[place + 1], lexed or name)]
        return found

    def _lexed(self, text: str, start: int) -> tuple[str, Word]:
        for own in self._rivals(text[start : start + 1]):
            if match := self._patterns[own.name].match(text, start):
                return self._keyword(own, match[0]), match[0]
        return "", ""

    def _starting_with(self, sign: str) -> list[Any]:
        signs = sign.lower(), sign.upper(), sign
        return [t for t in self._order if t.pattern.type == "re" or t.pattern.value[0] in signs]

    def _keyword_or_own(self, own: Any, text: str) -> str:
        """A fixed text of the same priority takes the place of a pattern that matches it."""
        fixed = (t for t in self._order if t.pattern.type == "str" and t.priority == own.priority)
        return str(next((t for t in fixed if self._patterns[t.name].fullmatch(text)), own).name)

    def _rejects(self, start: str, sentence: Sentence) -> bool:
        """Whether the parser rejects the text, and would have taken its terminals."""
        options, text = self._parser.options, self._layout.joined([w for _, w in sentence])
        is_declared = any(name not in self._patterns for name, _ in sentence)
        if not isinstance(options.lexer, str) or (is_declared and not options.postlex):
            return False
        with suppress(Exception):  # a conflict that LALR has settled, or the user's transformer
            if options.parser == "lalr":
                fed = self._parser.parse_interactive("", start)
                for name, word in sentence:
                    fed.feed_token(lark.Token(name, word if isinstance(word, str) else "\n"))
                fed.feed_eof()
            try:
                self._parser.parse(text.encode() if options.use_bytes else text, start)
            except (lark.ParseError, lark.LexError, DedentError):
                return True
        return False


def _require_a_line_end(sentence: Sentence, place: int) -> None:
    """The depth changes only at the start of a line, or falls at the end of the text."""
    before, last = sentence[place - 1] if place else ("the start", "")
    name, word = sentence[place]
    is_last = all(later is Break.DEDENT for _, later in sentence[place:])
    if Break.NEWLINE not in (last, word) and not is_last and not last is word is Break.DEDENT:
        raise GrammarError(f"no text has {name} after {before}: a line must end between them")
