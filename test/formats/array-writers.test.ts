import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { writeNpy } from '../../solver/formats/npy.ts';
import { writeVthb, writeVti, writeVtp } from '../../solver/formats/vtk-writer.ts';
import { scratchFolder } from '../support/cli.ts';
import { needsNumpy, needsVtk, python } from '../support/readers.ts';

const folder = scratchFolder();
const counting = (length, first = 0) => Float32Array.from({ length }, (_, n) => first + n);
const vtk = (reader, code, path) =>
  python(
    `from vtkmodules.vtkIOXML import ${reader} as Reader
reader = Reader()
reader.SetFileName(path)
if hasattr(reader, 'SetMaximumLevelsToReadByDefault'): reader.SetMaximumLevelsToReadByDefault(0)
reader.Update()
data = reader.GetOutput()
${code}`,
    path,
  );

test('NumPy loads a matrix and a vector', needsNumpy(), async () => {
  const path = join(folder, 'array.npy');
  const values = Float64Array.of(9, 1, 2, 3, 4, 5, Math.PI).subarray(1);
  const load = () => python('import numpy\na = numpy.load(path)\nresult = [str(a.dtype), a.tolist()]', path);
  await writeNpy(path, values, [2, 3]);
  assert.deepEqual(load(), [
    'float64',
    [
      [1, 2, 3],
      [4, 5, Math.PI],
    ],
  ]);
  await writeNpy(path, values, [6]);
  assert.deepEqual(load()[1], [...values]);
  await assert.rejects(writeNpy(path, values, [2, 2]), /do not fill/);
});

test('VTK reads an image with named point and cell arrays', needsVtk(), async () => {
  const path = join(folder, 'volume.vti');
  await writeVti(path, {
    origin: [-1, 2, -3],
    spacing: [0.5, 1, 3],
    cells: [3, 2, 1],
    pointArrays: [{ name: 'a<b & "c"', componentNames: ['east', 'north', 'up'], values: counting(73).subarray(1) }],
    cellArrays: [{ name: 'mu', values: Float64Array.from(counting(6)) }],
  });
  const code = `a = data.GetPointData().GetArray(0)
result = [data.GetBounds(), a.GetName(), a.GetComponentName(2), a.GetTuple(23), data.GetCellData().GetArray('mu').GetValue(5)]`;
  assert.deepEqual(vtk('vtkXMLImageDataReader', code, path), [
    [-1, 0.5, 2, 4, -3, 0],
    'a<b & "c"',
    'up',
    [70, 71, 72],
    5,
  ]);
});

test('VTK reads faults as polygons, and 2-D faults as lines', needsVtk(), async () => {
  const path = join(folder, 'faults.vtp');
  const square = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 0, -1],
    [0, 0, -1],
  ];
  const cellArrays = [{ name: 'slip_m', values: Float32Array.of(1.5, 2.5) }];
  const code = `cell = data.GetCell(1)
result = [data.GetNumberOfPolys(), data.GetNumberOfLines(), cell.GetNumberOfPoints(), cell.GetBounds(), data.GetCellData().GetArray('slip_m').GetValue(1)]`;
  await writeVtp(path, { polygons: [square, square.slice(1)], cellArrays });
  assert.deepEqual(vtk('vtkXMLPolyDataReader', code, path), [2, 0, 3, [0, 2, 0, 0, -1, 0], 2.5]);
  await writeVtp(path, { polygons: [square.slice(2), square.slice(0, 2)], cellArrays });
  assert.deepEqual(vtk('vtkXMLPolyDataReader', code, path), [0, 2, 2, [0, 2, 0, 0, 0, 0], 2.5]);
});

for (const depth of [4, 0]) {
  test(`VTK reads and audits an adapted mesh in ${depth ? 3 : 2}-D`, needsVtk(), async () => {
    const path = join(folder, `mesh & ${depth}.vthb`);
    const box = (level, x) => ({
      level,
      origin: [x, 0, -depth],
      spacing: [1, 1, depth / 4].map((h) => h / 2 ** level),
      cells: [4, 4, depth],
    });
    const arrays = (_, index) => [{ name: 'up', values: counting(16 * (depth || 1), 100 * index) }];
    await writeVthb(path, { origin: [-2, 0, -depth], boxes: [box(1, 0), box(0, -2), box(1, -2)], arrays });
    const code = `data.Audit()
fine = data.GetDataSet(1, 0)
bounds = [0.0] * 6
data.GetBounds(1, 0, bounds)
result = [data.GetNumberOfDataSets(0), data.GetNumberOfDataSets(1), bounds[:4], fine.GetBounds(), data.GetDataSet(1, 1).GetCellData().GetArray('up').GetValue(7)]`;
    assert.deepEqual(vtk('vtkXMLUniformGridAMRReader', code, path), [
      1,
      2,
      [0, 2, 0, 2],
      [0, 2, 0, 2, 0 - depth, 0 - depth / 2],
      207,
    ]);
  });
}

test("a second export of a mesh replaces the first one's boxes and keeps other files", async () => {
  const here = scratchFolder();
  const box = { level: 0, origin: [0, 0, 0], spacing: [1, 1, 1], cells: [1, 1, 1] };
  const write = (boxes, arrays = () => []) => writeVthb(join(here, 'mesh.vthb'), { origin: [0, 0, 0], boxes, arrays });
  await write([box, box]);
  writeFileSync(join(here, 'mesh_boxes/notes.txt'), 'mine');
  await write([box]);
  await assert.rejects(
    write([box, box], () => Promise.reject(new Error('stopped'))),
    /stopped/,
  );
  assert.deepEqual(readdirSync(here).sort(), ['mesh.vthb', 'mesh_boxes']);
  assert.deepEqual(readdirSync(join(here, 'mesh_boxes')).sort(), ['box-0.vti', 'notes.txt']);
});
