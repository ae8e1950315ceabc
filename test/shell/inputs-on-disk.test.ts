/** Inputs that change on disk while a window holds a result, and the files that an input names. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { servedPage } from '../support/served-page.ts';
import { smallStudy } from '../support/small-study.ts';

const { page, write } = await servedPage();

test('observations that are edited on disk reach the result with no solve', async () => {
  const table = (northM: number) => `lon,lat,east_m,north_m\n20.1,0.1,0.05,${northM}\n`;
  const [path] = await page.upload(write('gnss.csv', table(0.05)));
  const study = { ...smallStudy(), observations: [{ file: { path } }] };
  await page.request('solve', { study });
  writeFileSync(path, table(0.125));
  await page.request('updateResult', { study });
  const [{ model }] = await page.request('observations', {});
  assert.equal(model.kind === 'gnss' && model.rows[0].offsetM[1], 0.125);
});

test('the checksum of a file sent from a browser covers only those sent with it', async () => {
  const included = write('part.inc', 'x = 1');
  const companionsOf = async (include: string) => {
    const paths = await page.upload(write('main.input', `#include "${include}"`), included);
    const path = paths.find((each) => each.endsWith('.input'))!;
    const study = { ...smallStudy(), model: { path } };
    return (await page.request('relocateInput', { study, oldPath: path, newPath: path })).study.model!.companionsSha256;
  };
  assert.match((await companionsOf('part.inc')) ?? '', /^[0-9a-f]{64}$/);
  assert.equal(await companionsOf(included), undefined);
});
