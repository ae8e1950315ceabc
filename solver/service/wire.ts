/** Messages as bytes, for a WebSocket: CBOR, which unlike JSON has typed arrays and NaN. The page shares this file. */
// This entry needs neither eval, which the page's content policy forbids, nor the library's native add-on.
import { Encoder } from 'cbor-x/index-no-eval';

const cbor = new Encoder({ useRecords: false, tagUint8Array: true, copyBuffers: true });

export const encode = (message: unknown): Uint8Array<ArrayBuffer> => cbor.encode(message) as Uint8Array<ArrayBuffer>;

export const decode = (bytes: Uint8Array): unknown => cbor.decode(bytes);
