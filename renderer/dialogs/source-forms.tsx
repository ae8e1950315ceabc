/** The numbers of each kind of source. The same forms make a source and edit it. */
import type { JSX } from 'preact';
import type { FileSource, RectangleSource, Source, TraceSource } from '../../solver/study/study.ts';
import { lengthKm } from '../map/places.ts';
import { Checkbox, NumberField, Select, TextField } from '../ui/controls.tsx';
import { fileName } from '../ui/text.ts';
import { senseOf, sideOf } from './describe.ts';

interface FormProps<S extends Source> {
  source: S;
  /** `what` completes "change …". A value that is undefined is taken away. */
  onChange: (what: string, changes: Partial<S>) => void;
}

const RAKE = { label: 'Rake', unit: '°', min: -360, max: 360 };

function TraceForm({ source, onChange }: FormProps<TraceSource>): JSX.Element {
  const sides = (['right', 'left'] as const).map((value) => ({
    value,
    label: sideOf(source.line, value, source.coordinates === 'local'),
  }));
  const byMagnitude = source.mw !== undefined;
  return (
    <>
      <div class="columns">
        <NumberField
          label="Dip"
          unit="°"
          above={0}
          max={90}
          value={source.dipDeg}
          onChange={(dipDeg) => onChange('dip', { dipDeg })}
        />
        <Select
          label="Dips to the"
          options={sides}
          value={source.dipSide}
          onChange={(dipSide) => onChange('dip side', { dipSide })}
        />
      </div>
      <div class="columns">
        <NumberField
          label="Top"
          unit="km"
          min={0}
          below={source.bottomKm}
          value={source.topKm}
          onChange={(topKm) => onChange('top', { topKm })}
        />
        <NumberField
          label="Bottom"
          unit="km"
          above={source.topKm}
          max={800}
          value={source.bottomKm}
          onChange={(bottomKm) => onChange('bottom', { bottomKm })}
        />
      </div>
      <div class="columns">
        <NumberField {...RAKE} value={source.rakeDeg} onChange={(rakeDeg) => onChange('rake', { rakeDeg })} />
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
          <NumberField label="Mw" min={0} max={10} value={source.mw} onChange={(mw) => onChange('magnitude', { mw })} />
        ) : (
          <NumberField
            label="Slip"
            unit="m"
            above={0}
            value={source.slipM}
            onChange={(slipM) => onChange('slip', { slipM })}
          />
        )}
      </div>
      <Checkbox
        label="Taper the slip toward the edges"
        value={!!source.tapered}
        onChange={(tapered) => onChange('taper', { tapered })}
      />
    </>
  );
}

const ANCHORS = [
  { value: 'top-centre', label: 'The middle of the top edge' },
  { value: 'top-start', label: 'The start of the top edge' },
  { value: 'centre', label: 'The centre' },
] as const;

function RectangleForm({ source, onChange }: FormProps<RectangleSource>): JSX.Element {
  const axes =
    source.coordinates === 'local'
      ? [
          { label: 'East', unit: 'km' },
          { label: 'North', unit: 'km' },
        ]
      : [
          { label: 'Longitude', min: -360, max: 360 },
          { label: 'Latitude', min: -90, max: 90 },
        ];
  const move = (axis: number, to: number): void =>
    onChange('position', { position: source.position.with(axis, to) as RectangleSource['position'] });
  return (
    <>
      <Select
        label="Placed by"
        options={ANCHORS}
        value={source.anchor}
        onChange={(anchor) => onChange('anchor', { anchor })}
      />
      <div class="columns">
        {[...axes, { label: 'Depth', unit: 'km', min: 0 }].map((field, axis) => (
          <NumberField key={axis} {...field} value={source.position[axis]} onChange={(to) => move(axis, to)} />
        ))}
      </div>
      <div class="columns">
        <NumberField
          label="Strike"
          unit="°"
          min={-360}
          max={360}
          value={source.strikeDeg}
          onChange={(strikeDeg) => onChange('strike', { strikeDeg })}
        />
        <NumberField
          label="Dip"
          unit="°"
          min={0}
          max={90}
          value={source.dipDeg}
          onChange={(dipDeg) => onChange('dip', { dipDeg })}
        />
        <NumberField {...RAKE} value={source.rakeDeg} onChange={(rakeDeg) => onChange('rake', { rakeDeg })} />
      </div>
      <p class="hint">
        {senseOf(source.rakeDeg + (source.slipM < 0 ? 180 : 0))}. The fault dips to the right of its strike.
      </p>
      <div class="columns">
        <NumberField
          label="Length"
          unit="km"
          above={0}
          value={source.lengthKm}
          onChange={(lengthKm) => onChange('length', { lengthKm })}
        />
        <NumberField
          label="Width"
          unit="km"
          above={0}
          value={source.widthKm}
          onChange={(widthKm) => onChange('width', { widthKm })}
        />
      </div>
      <div class="columns">
        <NumberField label="Slip" unit="m" value={source.slipM} onChange={(slipM) => onChange('slip', { slipM })} />
        <NumberField
          label="Opening"
          unit="m"
          value={source.openingM ?? 0}
          onChange={(openingM) => onChange('opening', { openingM })}
        />
      </div>
    </>
  );
}

function FileForm({ source, onChange }: FormProps<FileSource>): JSX.Element {
  return (
    <NumberField
      label="Multiply the slip by"
      above={0}
      value={source.slipScale ?? 1}
      onChange={(slipScale) => onChange('slip', { slipScale })}
    />
  );
}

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
