"""`Grammar`, the public cover on the readers."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Self

from holobij._base.text import brief
from holobij.grammars.expression import Expression
from holobij.grammars.grammar_type import GrammarType, parsed, type_of
from holobij.grammars.readers.equations import from_equations
from holobij.grammars.readers.notation import from_notation
from holobij.grammars.readers.templates import from_templates
from holobij.grammars.type_family import TypeFamily
from holobij.grammars.typed_vocabulary import TypedVocabulary
from holobij.pickling import Recipe, public


@public
class Grammar:
    """Classes that refer to each other. `grammar[name]` is one of them, a `GrammarType`.

    Parameters
    ----------
    rules : str or dict
        Text such as `T = leaf | fork(T, T)`. An argument may be a list: `T*`, `T+` or `T?`. A
        constructor has size 1, unless `{size=0}` follows it; any other key there is a mark. The
        name of a type as an alternative includes that type. A name that may be a slip is refused:
        write a constructor as `Atom()`, and a mark in quotes.

        Or a list of templates for each type, such as `{"sum": ["1", "({sum} + {sum})"]}`, in which
        `{{` is a brace. Each template has size 1, and is the name of its constructor.

    Examples
    --------
    >>> import holobij as hb
    >>> g = hb.Grammar("Num = x | neg(Num) | if(Bool, Num, Num);  Bool = yes | all(Bool+)")
    >>> g["Num"].count(6), str(g["Num"].unrank(6, 9))
    (12, 'if(all([yes]), neg(x), x)')
    """

    def __init__(self, rules: str | Mapping[str, Iterable[str]]) -> None:
        if not isinstance(rules, str | Mapping):
            raise TypeError(f"a grammar is text or a dict of templates, not {brief(rules)}")
        self._hold(from_notation(rules) if isinstance(rules, str) else from_templates(rules))

    @classmethod
    def from_equations(cls, equations: str) -> Self:
        """Read a specification of the symbolic method. The size is the power of Z.

        Parameters
        ----------
        equations : str
            Sums and products of Z, the unknowns, whole numbers, marks such as u, and `Seq(...)`.
            The k-th term of S is the constructor `S_k`. A mark that looks like an unknown must
            stand in quotes.

        Returns
        -------
        Grammar
            It has a type for each unknown.

        Examples
        --------
        >>> import holobij as hb
        >>> trees = hb.Grammar.from_equations("T = u*Z + Z*T*Seq(T)")["T"]
        >>> trees.count(5), trees.count(5, u=2), str(trees.unrank(3, 0))
        (14, 6, 'T_2(T_1, [T_1])')
        """
        return cls._of(from_equations(equations))

    @classmethod
    def from_lark(
        cls, parser: Any, terminals: Mapping[str, str | Iterable[str]] | None = None
    ) -> Self:
        """Read the rules of a Lark parser. The size is the number of tokens.

        Parameters
        ----------
        parser : lark.Lark or str
            The parser, or the text of its grammar.
        terminals : dict, optional
            A text, or a list of texts, for some of the terminals. Any other gets one short text
            that matches it. Texts that the parser is seen to misread are refused.

        Returns
        -------
        Grammar
            It has a type for each rule. A constructor is named after its alias or its rule.

        Examples
        --------
        >>> import holobij as hb, lark
        >>> parser = lark.Lark('start: NAME | "(" start start ")"\\nNAME: /[a-z]/\\n%ignore " "')
        >>> [str(e) for e in hb.Grammar.from_lark(parser, {"NAME": ["a", "b"]})["start"].objects(4)]
        ['( a a )', '( a b )', '( b a )', '( b b )']
        """
        from holobij.grammars.readers.lark_rules import from_lark

        return cls._of(from_lark(parser, terminals))

    @property
    def types(self) -> tuple[str, ...]:
        """The names of the types, in the order of their definitions."""
        return tuple(self._grammar.tokens_of)

    @property
    def symbols(self) -> tuple[str, ...]:
        """The name of each token: the constructors, and then "]" if there are lists to end."""
        return self._grammar.symbols

    def parse(self, text: str) -> Expression:
        """Read an object as `str` writes it, in a grammar of constructors or of equations.

        Parameters
        ----------
        text : str
            Such as `add(x, all([yes, yes]))`.

        Returns
        -------
        Expression
            The object, which may be of any type.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Grammar("T = leaf | node(T+)").parse("node([leaf, leaf, leaf])").tree
        Tree("3000")
        """
        return parsed(self._grammar, text)

    def __getitem__(self, name: str) -> GrammarType:
        if not isinstance(name, str) or name not in self:
            raise UnknownTypeError(f"{brief(name)} is not among the types {brief(self.types)}")
        if name not in self._types:
            self._types[name] = type_of(TypeFamily(self._grammar, name))
        return self._types[name]

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self._grammar.tokens_of

    def __iter__(self) -> Iterator[str]:
        return iter(self.types)

    def __eq__(self, other: object) -> bool:
        return self._grammar == other._grammar if isinstance(other, Grammar) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._grammar)

    def __reduce__(self) -> tuple[Any, ...]:
        added = {
            name: value for name, value in vars(self).items() if name not in ("_grammar", "_types")
        }
        return *Recipe("grammar", type(self), self._grammar).reduced(), added or None

    def __repr__(self) -> str:
        names = ", ".join(self.types) if len(self.types) < 10 else f"{len(self.types):,} types"
        return f"<Grammar of {names}>"

    @classmethod
    def _of(cls, grammar: TypedVocabulary) -> Self:
        made = cls.__new__(cls)
        made._hold(grammar)
        return made

    def _hold(self, grammar: TypedVocabulary) -> None:
        self._grammar = grammar
        self._types: dict[str, GrammarType] = {}


def grammar_of(kind: type[Grammar], grammar: TypedVocabulary) -> Grammar:
    return kind._of(grammar)


@public
class UnknownTypeError(ValueError, KeyError):
    """A grammar has no type of that name."""

    __str__ = ValueError.__str__
