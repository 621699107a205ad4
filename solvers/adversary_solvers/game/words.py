"""Machine instructions that Numba does not offer: on the bits of a word, and on bare pointers.

The search passes pointers and not arrays, since Numba counts the references to an array at every call.
"""

from collections.abc import Callable
from typing import Any, Protocol, cast

from numba import extending, types


class Words(Protocol):
    """A pointer to signed 64-bit words."""

    def __getitem__(self, index: int) -> int: ...
    def __setitem__(self, index: int, word: int) -> None: ...


_gives_word: Callable[[Callable[..., Any]], Callable[..., int]] = extending.intrinsic
_gives_pointer: Callable[[Callable[..., Any]], Callable[..., Words]] = extending.intrinsic
_WORD = types.int64


@_gives_pointer
def pointer(_: Any, array: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.make_array(array)(context, builder, values[0]).data

    return cast(Any, types).CPointer(_WORD)(array), build


@_gives_pointer
def at(_: Any, words: Any, offset: Any) -> Any:
    """The pointer that is `offset` words further."""
    return words(words, _WORD), lambda _, builder, __, values: builder.gep(values[0], [values[1]])


@_gives_word
def count(_: Any, word: Any) -> Any:
    return _WORD(_WORD), lambda _, builder, __, values: builder.ctpop(values[0])


@_gives_word
def lowest(_: Any, word: Any) -> Any:
    """The number of the lowest bit that is set, or 64."""
    return _WORD(_WORD), lambda context, builder, _, values: builder.cttz(
        values[0], context.get_constant(types.boolean, 0)
    )


@_gives_word
def length(_: Any, word: Any) -> Any:
    """As `int.bit_length`."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.sub(values[0].type(64), builder.ctlz(values[0], context.get_constant(types.boolean, 0)))

    return _WORD(_WORD), build


@_gives_word
def reverse(_: Any, word: Any) -> Any:
    return _WORD(_WORD), lambda _, builder, __, values: builder.bitreverse(values[0])


@_gives_word
def below(_: Any, bit: Any) -> Any:
    """The mask of the bits below this one, from 0 to 63."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.not_(builder.shl(values[0].type(-1), values[0]))

    return _WORD(_WORD), build


@_gives_word
def fold(_: Any, left: Any, right: Any) -> Any:
    """The two halves of the 128-bit product, joined by exclusive or."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        narrow, wide = values[0].type, type(values[0].type)(128)
        product = builder.mul(*(builder.zext(value, wide) for value in values))
        return builder.xor(builder.trunc(product, narrow), builder.trunc(builder.lshr(product, wide(64)), narrow))

    return _WORD(_WORD, _WORD), build
