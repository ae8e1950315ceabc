/** The numbers of each kind of source. The same forms make a source and edit it. */
import type { JSX } from 'preact';
import type { FileSource, RectangleSource, Source, TraceSource } from '../../solver/study/study.ts';
import { lengthKm } from '../map/places.ts';
import { bound, Checkbox, LATITUDE, LONGITUDE, NumberField, Select, TextField } from '../ui/controls.tsx';
import { fileName } from '../ui/text.ts';
import { senseOf, sideOf } from './describe.ts';

interface FormProps<S extends Source> {
  source: S;
  /** `what` completes "change …". A value that is undefined is taken away. */
  onChange: (what: string, changes: Partial<S>) => void;
}

const RAKE = { label: 'Rake', unit: '°', min: -360, max: 360 };

/** Like `bound`, with the word for the change. */
const fieldsOf =
  <S extends Source>({ source, onChange }: FormProps<S>) =>
  <Key extends keyof S>(key: Key, what: string) =>
    bound(source, (changes) => onChange(what, changes))(key);

function TraceForm(props: FormProps<TraceSource>): JSX.Element {
  const [{ source, onChange }, field] = [props, fieldsOf(props)];
  const sides = (['right', 'left'] as const).map((value) => ({
    value,
    label: sideOf(source.line, value, source.coordinates === 'local'),
  }));
  const byMagnitude = source.mw !== undefined;
  return (
    <>
      <div class="columns">
        <NumberField label="Dip" unit="°" above={0} max={90} {...field('dipDeg', 'dip')} />
        <Select label="Dips to the" options={sides} {...field('dipSide', 'dip side')} />
      </div>
      <div class="columns">
        <NumberField label="Top" unit="km" min={0} below={source.bottomKm} {...field('topKm', 'top')} />
        <NumberField label="Bottom" unit="km" above={source.topKm} max={800} {...field('bottomKm', 'bottom')} />
      </div>
      <div class="columns">
        <NumberField {...RAKE} {...field('rakeDeg', 'rake')} />
        <p class="hint beside-field">{senseOf(source.rakeDeg)}</p>
      </div>
      <div class="columns">
        <Select
          label="Size given as"
          options={[
            { value: 'slip', label: 'Slip' },
            { value: 'mw', label: 'Magnitude' },
          ]}
          value={byMagnitude ? 'mw' : 'slip'}
          onChange={(by) => onChange('size', by === 'mw' ? { mw: 7, slipM: undefined } : { mw: undefined, slipM: 1 })}
        />
        {byMagnitude ? (
          <NumberField label="Mw" min={0} max={10} {...field('mw', 'magnitude')} />
        ) : (
          <NumberField label="Slip" unit="m" above={0} {...field('slipM', 'slip')} />
        )}
      </div>
      <Checkbox label="Taper the slip toward the edges" {...field('tapered', 'taper')} value={!!source.tapered} />
    </>
  );
}

const ANCHORS = [
  { value: 'top-centre', label: 'The middle of the top edge' },
  { value: 'top-start', label: 'The start of the top edge' },
  { value: 'centre', label: 'The centre' },
] as const;

const LOCAL_AXES = ['East', 'North'].map((label) => ({ label, unit: 'km' }));
const GEOGRAPHIC_AXES = [
  { label: 'Longitude', ...LONGITUDE },
  { label: 'Latitude', ...LATITUDE },
];

function RectangleForm(props: FormProps<RectangleSource>): JSX.Element {
  const [{ source, onChange }, field] = [props, fieldsOf(props)];
  const axes = source.coordinates === 'local' ? LOCAL_AXES : GEOGRAPHIC_AXES;
  const move = (axis: number, to: number): void =>
    onChange('position', { position: source.position.with(axis, to) as RectangleSource['position'] });
  return (
    <>
      <Select label="Placed by" options={ANCHORS} {...field('anchor', 'anchor')} />
      <div class="columns">
        {[...axes, { label: 'Depth', unit: 'km', min: 0 }].map((limits, axis) => (
          <NumberField key={axis} {...limits} value={source.position[axis]} onChange={(to) => move(axis, to)} />
        ))}
      </div>
      <div class="columns">
        <NumberField label="Strike" unit="°" min={-360} max={360} {...field('strikeDeg', 'strike')} />
        <NumberField label="Dip" unit="°" min={0} max={90} {...field('dipDeg', 'dip')} />
        <NumberField {...RAKE} {...field('rakeDeg', 'rake')} />
      </div>
      <p class="hint">
        {senseOf(source.rakeDeg + (source.slipM < 0 ? 180 : 0))}. The fault dips to the right of its strike.
      </p>
      <div class="columns">
        <NumberField label="Length" unit="km" above={0} {...field('lengthKm', 'length')} />
        <NumberField label="Width" unit="km" above={0} {...field('widthKm', 'width')} />
      </div>
      <div class="columns">
        <NumberField label="Slip" unit="m" {...field('slipM', 'slip')} />
        <NumberField label="Opening" unit="m" {...field('openingM', 'opening')} value={source.openingM ?? 0} />
      </div>
    </>
  );
}

const FileForm = (props: FormProps<FileSource>): JSX.Element => (
  <NumberField
    label="Multiply the slip by"
    above={0}
    {...fieldsOf(props)('slipScale', 'slip')}
    value={props.source.slipScale ?? 1}
  />
);

/** What the window must know of a kind of source. */
interface SourceView<S extends Source> {
  Form(this: void, props: FormProps<S>): JSX.Element;
  /** For one that the user has not named. */
  name(source: S): string;
  /** For a kind that is made in a dialog. */
  dialog?: { title: string; lengthKm(source: S): number };
}

const VIEWS: { [Kind in Source['kind']]: SourceView<Extract<Source, { kind: Kind }>> } = {
  file: { Form: FileForm, name: ({ file }) => fileName(file.path) },
  rectangle: {
    Form: RectangleForm,
    name: () => 'Rectangle',
    dialog: { title: 'Add a rectangular fault', lengthKm: (source) => source.lengthKm },
  },
  trace: {
    Form: TraceForm,
    name: () => 'Trace',
    dialog: {
      title: 'Make a source from the trace',
      lengthKm: ({ line, coordinates }) => lengthKm(line, coordinates === 'local'),
    },
  },
};

export const viewOf = (source: Source): SourceView<Source> => VIEWS[source.kind] as SourceView<Source>;

export const sourceName = (source: Source): string => source.name || viewOf(source).name(source);

export function SourceForm({ source, onChange }: FormProps<Source>): JSX.Element {
  const { Form } = viewOf(source);
  return (
    <>
      <TextField
        label="Name"
        value={source.name ?? ''}
        onChange={(name) => onChange('name', { name: name.trim() || undefined })}
      />
      <Form source={source} onChange={onChange} />
    </>
  );
}
