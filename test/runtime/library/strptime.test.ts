// The outcomes are those of CPython 3.14.
import { test } from "vitest";
import { expectOutcomes } from "../table.js";

test("strptime reads fields, names and weeks, and backtracks", () => {
  expectOutcomes(String.raw`
    str(datetime.datetime.strptime('2024-02-29 23:59:01.5', '%Y-%m-%d %H:%M:%S.%f')) => '2024-02-29 23:59:01.500000'
    str(datetime.datetime.strptime('12:30 am 1 SEP 68', '%I:%M %p %d %b %y')) => '2068-09-01 00:30:00'
    str(datetime.datetime.strptime('Tue Aug 16 21:30:00 1988', '%c')) => '1988-08-16 21:30:00'
    str(datetime.datetime.strptime('1111', '%m%d%H')) => '1900-11-01 01:00:00'
    str(datetime.datetime.strptime('2020 366', '%Y %j')) => '2020-12-31 00:00:00'
    str(datetime.datetime.strptime('2020-W53-7', '%G-W%V-%u')) => '2021-01-03 00:00:00'
    str(datetime.datetime.strptime('2021 00 Friday', '%Y %U %A')) => '2021-01-01 00:00:00'
    str(datetime.datetime.strptime('٢٠٢٤ \t 5%', '%Y %m%%')) => '2024-05-01 00:00:00'
    str(datetime.datetime.strptime('2021-W53-1', '%G-W%V-%u')) => ValueError
    str(datetime.datetime.strptime('2023-02-29', '%Y-%m-%d')) => ValueError
    str(datetime.datetime.strptime('2024 x', '%Y')) => ValueError
    str(datetime.datetime.strptime('1 1', '%m %m')) => PatternError
    str(datetime.datetime.strptime('1', '%Q')) => ValueError`);
});

test("an offset has colons throughout or not at all", () => {
  expectOutcomes(`
    str(datetime.datetime.strptime('-05:300728', '%z%d'))[:19] => ValueError
    str(datetime.datetime.strptime('+0530:0728', '%z%d'))[:19] => ValueError
    str(datetime.datetime.strptime('-05:30:07.528', '%z%d'))[:19] => '1900-01-08 00:00:00'
    str(datetime.datetime.strptime('+05300728', '%z%d'))[:19] => '1900-01-28 00:00:00'
    str(datetime.datetime.strptime('+05:3028', '%z%d'))[:19] => '1900-01-28 00:00:00'
    str(datetime.datetime.strptime('Z28', '%z%d'))[:19] => '1900-01-28 00:00:00'`);
});
