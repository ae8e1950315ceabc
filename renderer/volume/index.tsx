import type { JSX } from 'preact';

export default function VolumeView(): JSX.Element | null {
  return null;
}
