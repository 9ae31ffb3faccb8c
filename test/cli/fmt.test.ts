import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, rxn } from '../support/command';

const UNTIDY = 'A->B;1 # µ\r\n2B->C;2\r\n';
const TIDY = 'A   -> B ; 1  # µ\r\n2 B -> C ; 2\r\n';

test('--check changes nothing, and fmt keeps the encoding and the line ends', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const cwd = folderWith({ 'a é.rxn': utf16(UNTIDY) });
  const saved = () => fs.readFileSync(path.join(cwd, 'a é.rxn'));
  expect(rxn(['fmt', '--check', 'a é.rxn'], { cwd })).toEqual({ code: 1, out: '', err: 'a é.rxn is not formatted.\n' });
  expect(saved()).toEqual(utf16(UNTIDY));
  expect(rxn(['fmt', 'a é.rxn'], { cwd }).code).toBe(0);
  expect(saved()).toEqual(utf16(TIDY));
  expect(rxn(['fmt', '--check', 'a é.rxn'], { cwd })).toEqual({ code: 0, out: '', err: '' });
});

test('a fault in one file or line does not stop the others', () => {
  const cwd = folderWith({ 'a.fac': '% 1 : A = B ;', 'b.rxn': 'A  ~> B;1\nA->B;1\n' });
  const { code, err } = rxn(['fmt', 'missing.rxn', 'a.fac', 'b.rxn'], { cwd });
  expect(code).toBe(1);
  expect(err).toMatch(/missing\.rxn: there is no such file[^]*a\.fac is not a \.rxn file[^]*b\.rxn:1:4: error syntax/);
  expect(fs.readFileSync(path.join(cwd, 'a.fac'), 'utf8')).toBe('% 1 : A = B ;');
  expect(fs.readFileSync(path.join(cwd, 'b.rxn'), 'utf8')).toBe('A  ~> B;1\nA -> B ; 1\n');
});
