// The outcomes are those of CPython 3.14.
import { test } from "vitest";
import { expectOutcomes } from "../table.js";

test("searches honour bounds, also for an empty needle", () => {
  expectOutcomes(`
    ['abc'.find('', 3), 'abc'.find('', 4), 'abc'.rfind('', 1, 2), 'abc'.count(''), 'aaaa'.count('aa'), 'abc'.find('é')] => [3, -1, 2, 4, 2, -1]
    [('a' * 40 + 'é' + 'ab' * 20).find('aéa'), ('ab' * 20 + 'é').rfind('aba', 0, -3), b'abc'.index(99)] => [39, 34, 2]
    ['abc'.startswith('', 4), 'aé'.startswith(('b', 'a')), 'abc'.endswith('b', -10 ** 30, -1)] => [False, True, True]
    'abc'.rindex('d') => ValueError
    b'abc'.find(256) => ValueError
    b'abc'.find('a') => TypeError`);
});

test("texts split, join, strip and pad", () => {
  expectOutcomes(String.raw`
    [' a\x1cb\u2003c '.split(), ' a b c '.split(None, 1), ' a b c '.rsplit(maxsplit=1), 'a,,b'.rsplit(',', 1)] => [['a', 'b', 'c'], ['a', 'b c '], [' a b', 'c'], ['a,', 'b']]
    ['a\r\nb\x0bc\u2028'.splitlines(True), b'a\r\nb\x0bc'.splitlines(), b'a\x1cb'.split()] => [['a\r\n', 'b\x0b', 'c\u2028'], [b'a', b'b\x0bc'], [b'a\x1cb']]
    ['abc'.partition('x'), 'abc'.rpartition('x'), bytearray(b'abc').partition(b'b')] => [('abc', '', ''), ('', '', 'abc'), (bytearray(b'a'), bytearray(b'b'), bytearray(b'c'))]
    ['é'.join('ab'), 'ab'.replace('', '-', 2), 'éa'.replace('é', '').isascii(), 'xéax'.strip('éx'), 'ab'.removesuffix('')] => ['a\xe9b', '-a-b', True, 'a', 'ab']
    ['a'.center(4, 'é'), 'ab'.center(5), '-1'.zfill(4), 'a\tb\n\tc'.expandtabs(3), b'a'.rjust(3, b'*')] => ['\xe9a\xe9\xe9', '  ab ', '-001', 'a  b\n   c', b'**a']
    'a'.split('') => ValueError
    ','.join(['a', 1]) => TypeError`);
});

test("case depends on its neighbours", () => {
  expectOutcomes(String.raw`
    ['ΑΣ ΑΣΑ Σ Α.Σ.'.lower(), "they're ǆ ﬁn".title(), 'ßΣ'.swapcase(), 'ǆA'.capitalize(), 'İẞ'.casefold()] => ['\u03b1\u03c2 \u03b1\u03c3\u03b1 \u03c3 \u03b1.\u03c2.', "They'Re \u01c5 Fin", 'SS\u03c2', '\u01c5a', 'i\u0307ss']
    [b'\xe9a b'.title(), 'Ab ǅc'.istitle(), 'A1'.isupper(), '1'.islower(), ''.isprintable(), ''.isalpha()] => [b'\xe9A B', True, True, False, True, False]`);
});

test("texts are encoded and decoded with every error handler", () => {
  expectOutcomes(String.raw`
    ['é😀'.encode(name) for name in ['utf8', 'UTF-16', 'utf-16be', 'utf_32_le', 'utf-8-sig']] => [b'\xc3\xa9\xf0\x9f\x98\x80', b'\xff\xfe\xe9\x00=\xd8\x00\xde', b'\x00\xe9\xd8=\xde\x00', b'\xe9\x00\x00\x00\x00\xf6\x01\x00', b'\xef\xbb\xbf\xc3\xa9\xf0\x9f\x98\x80']
    ['aé😀'.encode('ascii', errors) for errors in ['ignore', 'replace', 'backslashreplace', 'xmlcharrefreplace']] => [b'a', b'a??', b'a\\xe9\\U0001f600', b'a&#233;&#128512;']
    [b'a\xf0\x9f\x98b\xff'.decode(errors=errors) for errors in ['ignore', 'replace', 'backslashreplace', 'surrogateescape']] => ['ab', 'a\ufffdb\ufffd', 'a\\xf0\\x9f\\x98b\\xff', 'a\udcf0\udc9f\udc98b\udcff']
    [chr(0xd800).encode(errors='surrogatepass'), b'\xfe\xff\x00a'.decode('utf-16'), str(b'\xe9', 'latin-1')] => [b'\xed\xa0\x80', 'a', '\xe9']
    b'\xed\xa0\x80'.decode() => UnicodeDecodeError
    'é'.encode('ascii') => UnicodeEncodeError
    'a'.encode('nothing') => LookupError`);
});

test("texts are translated, quoted and written in hex", () => {
  expectOutcomes(String.raw`
    ['abé'.translate(str.maketrans('a', 'é', 'b')), 'ab'.translate({97: 'xy', 98: 99}), b'abc'.translate(None, b'b')] => ['\xe9\xe9', 'xyc', b'ac']
    str(["'", '"', '\'"', '\x7f\xa0é\u200b', b"'\x80", bytearray(b"'")]) => '["\'", \'"\', \'\\\'"\', \'\\x7f\\xa0\xe9\\u200b\', b"\'\\x80", bytearray(b"\\\'")]'
    [b'abcde'.hex(':', 2), b'abcde'.hex(b'-', -2), b''.fromhex('61 6A'), (b'\xab' * 9).hex()] => ['61:6263:6465', '6162-6364-65', b'aj', 'ababababababababab']
    b''.fromhex('6 1') => ValueError`);
});

test("a text that grows in place leaves earlier ones as they were", () => {
  expectOutcomes(String.raw`
    [[first[-2:], (first + 'c')[-3:], (first + 'é')[-3:], (first + 'd')[-3:]] for first in ['a' * 300 + 'b' + 'b']] => [['bb', 'bbc', 'bb\xe9', 'bbd']]`);
});
