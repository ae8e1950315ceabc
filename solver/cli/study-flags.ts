/** The flags that describe a study. */
import { Option, type Command } from 'commander';
import type { JumpScheme, Quality } from '../amr/index.ts';
import type { Look, Orientation, PrincipalStress, RegionalStress } from '../base/field-settings.ts';
import type { FieldSpec } from '../base/fields.ts';
import type { GridChoice, ProfileLine, Study } from '../study/study.ts';
import * as parse from './flag-values.ts';

/** A file and its read options. Options that are given with no file are for the files of the study. */
export interface FileFlag {
  path?: string;
  options: Record<string, string>;
}

export interface StudyFlags {
  slip?: FileFlag[];
  trace?: FileFlag[];
  medium?: FileFlag[];
  background?: FileFlag[];
  origin?: Study['origin'];
  points?: FileFlag[];
  locate?: string[];
  quality?: Quality;
  refineThreshold?: number;
  maxLevel?: number;
  jumps?: JumpScheme;
  receiver?: Orientation;
  friction?: number;
  receiverFaults?: FileFlag[];
  receiverRake?: number;
  regionalStress?: PrincipalStress[];
  optimalPlanes?: RegionalStress['planes'];
  depth?: number[];
  look?: Look;
  wavelength?: number;
  observations?: FileFlag[];
  profile?: ProfileLine[];
  compareUniform?: boolean;
  export?: string[];
  fields?: FieldSpec[];
  extent?: GridChoice['extent'];
  pixel?: GridChoice;
  size?: GridChoice['size'];
  crs?: string;
}

/** Adds --NAME and --NAME-option. Both repeat, and an option is for the file before it, or else the first. */
export function addFileFlag(command: Command, name: string, about: string, value = 'file'): void {
  const file = new Option(`--${name} <${value}>`, about);
  const key = file.attributeName();
  const listed = (): FileFlag[] => {
    if (!command.getOptionValue(key)) command.setOptionValue(key, [{ options: {} }]);
    return command.getOptionValue(key) as FileFlag[];
  };
  command.addOption(
    file.argParser((path) => {
      const files = listed();
      if (files[0].path === undefined) files[0].path = path;
      else files.push({ path, options: {} });
      return files;
    }),
  );
  command.option(`--${name}-option <key=value>`, `an option for the --${name} before it`, (text) => {
    const [option, answer] = parse.readOption(text);
    listed().at(-1)!.options[option] = answer;
  });
}

const choice = (flag: string, about: string, choices: string[]): Option => new Option(flag, about).choices(choices);

export const originFlag = (): Option =>
  new Option('--origin <lon,lat>', 'where the zero of a model in local kilometres lies').argParser(parse.origin);

/** What is solved, and how well. */
export function addModelFlags(command: Command): void {
  command.optionsGroup('Model:');
  addFileFlag(command, 'slip', 'a slip model; repeat to add sources');
  addFileFlag(command, 'trace', 'a fault trace, made a source by the options dip, bottom, rake and slip or mw');
  addFileFlag(command, 'medium', "a velocity model (default: the slip file's layers, else uniform)", 'file|uniform');
  addFileFlag(command, 'background', 'a wider velocity model, for where the medium has no data; repeats');
  command.addOption(originFlag());
  addFileFlag(command, 'points', 'a table headed lon,lat[,depth_km] or north_km,east_km[,depth_km]');
  command
    .option('--locate <folder>', "where to look for a study's missing inputs", parse.repeated(String))
    .optionsGroup('Accuracy:')
    .addOption(choice('--quality <preset>', 'standard if absent', ['preview', 'standard', 'precise']))
    .option(
      '--refine-threshold <m>',
      "refine where the curvature exceeds this, or a reciprocal Green's function's error does",
      parse.positive,
    )
    .option('--max-level <n>', 'the finest level, counted from 0', parse.wholeNumber(0, 30))
    .addOption(choice('--jumps <scheme>', 'averaged if absent', ['averaged', 'crossing']));
}

export function addAnalysisFlags(command: Command): void {
  const depth = parse.numberWhere((km) => km >= 0, 'Give a depth in km, positive down.');
  const friction = parse.numberWhere((value) => value >= 0 && value <= 2, 'Give a number from 0 to 2.');
  const planes = ['any', 'strike-slip', 'thrust', 'normal'];
  command
    .optionsGroup('Stress:')
    .option('--depth <km>', 'map the stress at this depth; repeats', parse.repeated(depth))
    .option('--receiver <strike,dip,rake>', 'resolve Coulomb stress on this orientation', parse.receiver)
    .option('--friction <f>', '0.4 if absent', friction);
  addFileFlag(command, 'receiver-faults', 'resolve Coulomb stress on each patch of a fault file');
  command
    .option(
      '--receiver-rake <deg>',
      'the rake on all receiver faults',
      parse.numberWhere(Number.isFinite, 'Give degrees.'),
    )
    .option(
      '--regional-stress <azimuth,plunge,mpa[,mpa/km]>',
      'a principal stress, compression negative, for optimal planes; up to three',
      parse.repeated(parse.principalStress),
    )
    .addOption(
      choice('--optimal-planes <kind>', "any if absent; alone, it takes a Coulomb file's regional stress", planes),
    )
    .optionsGroup('Geodesy:')
    .option('--look <heading,incidence[,left]|east,north,up>', 'map the line of sight and fringes', parse.look)
    .option('--wavelength <name|m>', 'sentinel-1 (if absent), alos-2, nisar or metres', parse.wavelengthM);
  addFileFlag(command, 'observations', 'GNSS or line-of-sight offsets to compare with; repeats');
  command
    .option(
      '--profile <lon,lat,lon,lat[,km]>',
      'a profile, and with a depth a section; repeats',
      parse.repeated(parse.profile),
    )
    .option('--compare-uniform', 'map the difference from a uniform half-space');
}

export function addExportFlags(command: Command): void {
  command
    .optionsGroup('Exports:')
    .option(
      '--export <name>',
      'also write this .tif, .nc, .grd, .csv, .vti, .vthb or .vtp file; repeats',
      parse.repeated(String),
    )
    .option('--fields <names>', 'the fields of each --export, such as los,coulomb', parse.fields)
    .option('--extent <west,south,east,north>', 'the edges of every map', parse.extent)
    .addOption(new Option('--pixel <size>', "in the CRS's units, or as 100m").argParser(parse.pixel).conflicts('size'))
    .option('--size <columns>x<rows>', 'the pixels of every map', parse.size)
    .option('--crs <EPSG:code|utm>', 'the coordinate system of every map (default: EPSG:4326)');
}
