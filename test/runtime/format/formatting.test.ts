// The outcomes are those of CPython 3.14.
import { test } from "vitest";
import { expectOutcomes } from "../table.js";

test("f-strings take conversions, specs and nested fields", () => {
  expectOutcomes(String.raw`
    f'{"é"!r} {"é"!a} {"é"!s:*^5}' => "'\xe9' '\\xe9' **\xe9**"
    f'{1 + 1=} {"a" = } {7=:03d} {"a"=!s}' => '1 + 1=2 "a" = \'a\' 7=007 "a"=a'
    f'{1 / 3:{"<"}{4 + 4}.{2}f}|' => '0.33    |'
    f'{{{[1, 'a']}}} {f'{255:#x}':>6}' => "{[1, 'a']}   0xff"
    f'{(1, 2)!r:>8}{None}{True:d}{True}' => '  (1, 2)None1True'
    f'{[1]:>8}' => TypeError`);
});

test("ints take signs, prefixes, grouping and padding", () => {
  expectOutcomes(String.raw`
    [format(1234567, spec) for spec in [',', '_x', '#_b', '+012,', '#010X', '*=+12', '^11n', 'e', '.1%']] => ['1,234,567', '12_d687', '0b1_0010_1101_0110_1000_0111', '+001,234,567', '0X0012D687', '+****1234567', '  1234567  ', '1.234567e+06', '123456700.0%']
    [format(-1234, '0' + str(width) + ',') for width in range(6, 11)] => ['-1,234', '-01,234', '-001,234', '-0,001,234', '-0,001,234']
    [format(-2 ** 70, '#o'), format(2 ** 70, ',d'), format(233, '3c')] => ['-0o200000000000000000000000', '1,180,591,620,717,411,303,424', '  \xe9']
    format(1, '.2d') => ValueError
    format(1, ',x') => ValueError
    format(1, '+c') => ValueError
    format(0x110000, 'c') => OverflowError
    format(10 ** 400, 'f') => OverflowError`);
});

test("floats take every type, and both groupings", () => {
  expectOutcomes(`
    [format(12345678 / 1000, spec) for spec in ['', '.2', '.5', '.6', ',.1f', '_.7_f', '#.0f', '#g', '.0e', 'G', '012.1%']] => ['12345.678', '1.2e+04', '1.2346e+04', '12345.7', '12,345.7', '12_345.678_000_0', '12346.', '12345.7', '1e+04', '12345.7', '001234567.8%']
    [format(float(text), '.3g') for text in ['0.0001', '0.00001', '999.5', '99.95', '0']] => ['0.0001', '1e-05', '1e+03', '100', '0']
    [format(-1 / 1000, spec) for spec in ['.2f', 'z.2f', '+z.0f', 'z.0e']] => ['-0.00', '0.00', '+0', '-1e-03']
    [format(float(text), '+08F') for text in ['inf', '-inf', 'nan', '-nan']] => ['+0000INF', '-0000INF', '+0000NAN', '+0000NAN']
    [format(float('1e16'), '#'), format(5 / 2, '.0f'), format(7 / 2, '.0f')] => ['1.e+16', '2', '4']
    format(1 / 2, 'd') => ValueError
    format(1 / 2, '.f') => ValueError`);
});

test("the % operator formats str and bytes", () => {
  expectOutcomes(String.raw`
    '%5s|%-5r|%.1a|%c%c|%%' % ('é', 'a', 'é', 97, 'b') => "    \xe9|'a'  |'|ab|%"
    '%+05d|% d|%.3d|%#x|%#o|%X|%i' % (3, 3, -3, 255, 8, 255, 7 / 2) => '+0003| 3|-003|0xff|0o10|FF|3'
    '%*.*f|%-*d|%e|%g|%#g' % (8, 2, 1 / 3, -4, 1, 1234, 10 ** 6, 1) => '    0.33|1   |1.234000e+03|1e+06|1.00000'
    '%(a)s %(b(c))03d' % {'a': [1], 'b(c)': 7} => '[1] 007'
    b'%b %s %r %c %5.1f' % (b'a', bytearray(b'b'), 'é', 255, 1 / 4) => b"a b '\\xe9' \xff   0.2"
    bytearray(b'%d') % 1 => bytearray(b'1')
    '%s %s' % (1,) => TypeError
    '%s' % (1, 2) => TypeError
    '%(a)s' % {} => KeyError
    '%y' % 1 => ValueError
    '%x' % (1 / 2) => TypeError
    b'%s' % 'a' => TypeError`);
});

test("str.format finds fields by position, name and key", () => {
  expectOutcomes(`
    '{} {!r:>5} {{}}'.format(1, 'a') => "1   'a' {}"
    '{1}{0}{name[0]}{table[key]}'.format('a', 'b', name=[5], table={'key': 6}) => 'ba56'
    '{:{}.{}f}'.format(1 / 3, 7, 2) => '   0.33'
    '{a:{w}}|'.format_map({'a': 'x', 'w': 3}) => 'x  |'
    '{}{0}'.format(1) => ValueError
    '{1}'.format(1) => IndexError
    '{a}'.format() => KeyError
    '{:{:{}}}'.format(1, 2, 3) => ValueError
    '}'.format() => ValueError
    '{!x}'.format(1) => ValueError`);
});
