import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as store from '../../renderer/state/study.ts';
import { parseNumber } from '../../renderer/ui/text.ts';
import { formatLength, formatLon } from '../../solver/base/number-text.ts';
import { emptyStudy } from '../../solver/study/study.ts';

const setQuality = (quality) => store.editStudy(quality, (draft) => (draft.accuracy.quality = quality));
const quality = () => store.study.value.accuracy.quality;

test('the window’s blank study is the solver’s', () => assert.deepEqual(store.BLANK_STUDY, emptyStudy()));

test('undo and redo walk the edits, and an edit that changes nothing is no step', () => {
  store.replaceStudy(emptyStudy(), undefined);
  ['preview', 'preview', 'precise'].forEach(setQuality);
  store.undo();
  assert.deepEqual([quality(), store.undoLabel.value, store.redoLabel.value], ['preview', 'preview', 'precise']);
  store.undo();
  assert.deepEqual([quality(), store.unsaved.value, store.undoLabel.value], ['standard', false, undefined]);
  store.redo();
  setQuality('standard');
  assert.equal(store.redoLabel.value, undefined);
});

test('an edit made during a save is kept, and is still unsaved', () => {
  store.replaceStudy(emptyStudy(), undefined);
  const sent = store.study.value;
  setQuality('precise');
  store.markSaved(sent, structuredClone(sent), 'a.slipfield.json');
  assert.deepEqual([quality(), store.unsaved.value], ['precise', true]);
});

test('numbers are read as people type them, and nothing else is', () => {
  assert.deepEqual([' 1,5 ', '−2', '.5e1', '+3.'].map(parseNumber), [1.5, -2, 5, 3]);
  assert.deepEqual(['0,125', '1,0005', '1234,567'].map(parseNumber), [0.125, 1.0005, 1234.567]);
  for (const text of ['', '1,000', '−12,500', '1,000.5', '0x10', '12 km', 'Infinity'])
    assert.equal(parseNumber(text), NaN);
});

test('lengths take the unit that suits them, and longitudes their hemisphere', () => {
  assert.deepEqual(
    [0.0042, 0.25, 999.9].map((metres) => formatLength(metres)),
    ['4.2 mm', '25 cm', '1 km'],
  );
  assert.deepEqual(
    [181, 180, -116.5].map((lon) => formatLon(lon)),
    ['179°W', '180°', '116.5°W'],
  );
});
