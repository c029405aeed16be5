import { create, SipMessageSchema } from '@cellmos/messages';
import { expect, it } from 'vitest';
import { Pseudonyms } from './pseudonyms.ts';

const pseudonyms = new Pseudonyms('one key for the tests');

it('gives one pseudonym to a number, however it is written', () => {
  const forms = [
    'tel:+99-971-234-5678',
    'sip:+999712345678@ims.example.org;user=phone',
    'sip:%2B999712345678;npdi@a',
    '+999 712 345 678',
  ];
  expect(new Set(forms.map((form) => pseudonyms.of(form))).size).toBe(1);
});

it('gives others to other numbers, names and keys', () => {
  const identities = [
    'tel:+999712345678',
    'tel:+999712345679',
    'sip:ann@a.example',
    'sip:ann@b.example',
  ];
  const all = [pseudonyms, new Pseudonyms('another key')].flatMap((keyed) =>
    identities.map((identity) => keyed.of(identity)),
  );
  expect(new Set(all).size).toBe(8);
});

it('finds the international form of a number from its national one', () => {
  const [exact, anyForm] = pseudonyms.searchTerms('0712345678');
  expect(pseudonyms.of('tel:+999712345678')).not.toBe(exact);
  expect(pseudonyms.of('tel:+999712345678')).toContain(anyForm);
});

it('drops free text, and keeps its codes', () => {
  const sip = create(SipMessageSchema, {
    status: 403,
    statusText: 'Ann, 071 234 5678, is barred',
    reason: 'Q.850 ;text="Ann, x;cause=123" ;cause=41, SIP;cause=503;text="lost sip:ann@a.example"',
  });
  pseudonyms.hide(sip);
  expect(sip).toMatchObject({ statusText: 'Forbidden', reason: 'Q.850;cause=41, SIP;cause=503' });
});
