import { expect, test } from "vitest";
import { outcomes } from "./support.js";

const error = (name: string) => expect.stringMatching(new RegExp(`^${name}: `));
const refusal = (message: string) => `AssertionError: ${message}`;

test("a Hash checks and joins its keys as Xian does", () => {
  const rows = [
    ["h['a.b:c']", refusal("Illegal delimiter in key.")],
    ["h['a.b', 'c:d']", refusal("Illegal separator in key.")],
    ["h['é' * 2000 + ':']", refusal("Illegal delimiter in key.")],
    ["h['\u3a3a\u2e2e']", "null"],
    ["h['a:b'[:1]]", "null"],
    ["h['a' * 512, 'b' * 511]", "null"],
    ["h['a' * 512, 'b' * 512]", refusal("Key is too long (1025). Max is 1024.")],
    ["h[tuple(['a:'] * 17)]", refusal("Too many dimensions (17) for hash. Max is 16")],
    ["h[chr(0xd800)]", error("UnicodeEncodeError")],
    ["h[()] = 1 ; h[(1,)] = 2 ; [h[''], h[1]]", "[1,2]"],
    ["h['a', ''] = 1 ; h['a'] = 2 ; h['', 'b'] = 3 ; [h.all('a'), h.all(''), h.all('', '')]", "[[1],[3,2,1],[]]"],
    ["h[1] = 2 ; h.clone_from(h) ; h[1]", "2"],
    ["h[1] = 2 ; g[5] = 3 ; g.clone_from(source=h) ; [g.all(), g[1]]", "[[2],2]"],
    ["h.clone_from(v)", refusal("Hash.clone_from() requires a Hash or ForeignHash source.")],
    ["[key for key in h]", error("TypeError")],
  ] as const;
  expect(outcomes(rows)).toEqual(rows);
});

test("a Variable works as the list or dict that it holds", () => {
  const rows = [
    ["v.set([1, 2]) ; [v.pop(True), v.pop(key=-1), v.get()]", "[2,1,[]]"],
    ["v.set([1, 2]) ; v[0:1] = [5, 6] ; [list(v), sum(v), bool(v)]", "[[5,6,2],13,true]"],
    ["v.set({None: 1}) ; [v.pop(None), v.pop('b', 3)]", "[1,3]"],
    ["v.set({'a': [1]}) ; v['a'].append(2) ; v.update(other={'b': 1}) ; v.get()", '{"a":[1],"b":1}'],
    ["v.set([1]) ; v.pop(0, None)", error("TypeError")],
    ["v.set([1]) ; v.extend((1,))", error("TypeError")],
    ["v.set((1, 2)) ; v[0]", error("TypeError")],
    ["v.set({'a': 1}) ; list(v)", error("KeyError")],
    ["bool(v)", error("TypeError")],
    ["t = Variable(t=int) ; t.set(None) ; t.set(True) ; t.get()", "true"],
    ["t = Variable(t=(int, str)) ; t.set([1]) ; t.get()", "[1]"],
    ["t = Variable(t=int, default_value=[]) ; t.append(1)", error("TypeError")],
  ] as const;
  expect(outcomes(rows)).toEqual(rows);
});

test("a foreign store reads pending writes and makes none", () => {
  const variable = "v.set([1]) ; t = ForeignVariable(foreign_contract=ctx.this, foreign_name='v')";
  const hash = "h['a', 'b'] = 1 ; t = ForeignHash(foreign_contract=ctx.this, foreign_name='h:a')";
  const rows = [
    [`${variable} ; [t[0], len(t), 1 in t]`, "[1,1,true]"],
    ...["t.append(1)", "t.clear()", "t.pop()", "t[0] = 2 ; 1"].map((use) => [
      `${variable} ; ${use}`,
      error("ReferenceError"),
    ]),
    [`${hash} ; [t['b'], t.all()]`, "[1,[1]]"],
    [`${hash} ; t.clone_from(h)`, error("ReferenceError")],
    ["t = ForeignHash(foreign_contract=5, foreign_name='h') ; 1", error("TypeError")],
    ["t = Hash(**{'foreign_contract': 'a'}) ; 1", error("TypeError")],
  ];
  expect(outcomes(rows)).toEqual(rows);
});
