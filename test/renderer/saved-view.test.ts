import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withView } from '../../renderer/state/saved-view.ts';
import { fitMap, fitRequest, viewport } from '../../renderer/state/view.ts';
import { smallStudy } from '../support/small-study.ts';

test('a study that is saved before the map has moved to it does not keep the view of the whole world', () => {
  const savedExtent = () => withView(smallStudy()).view.map.extent;
  viewport.value = { extent: [-180, -70, 180, 80], width: 900, height: 700 };
  fitMap('study');
  assert.equal(savedExtent(), undefined);
  fitMap([19, -1, 21, 1]);
  assert.deepEqual(savedExtent(), [19, -1, 21, 1]);
  fitRequest.value = undefined;
  assert.deepEqual(savedExtent(), [-180, -70, 180, 80]);
});
