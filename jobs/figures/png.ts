import type { FigureSize } from './size';

const MM_PER_INCH = 25.4;
/** What journals ask of line art, and less only where a browser would have no canvas so large. */
const PRINT_DPI = 600;
const MOST_PIXELS = 50e6;
const LONGEST_SIDE = 16_000;

export function rasterOf({ width, height }: FigureSize): { width: number; height: number; dpi: number } {
  const mostPerMm = Math.min(Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height));
  const dpi = Math.min(PRINT_DPI, Math.floor(mostPerMm * MM_PER_INCH));
  return { width: Math.round((width / MM_PER_INCH) * dpi), height: Math.round((height / MM_PER_INCH) * dpi), dpi };
}

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** The signature, and the chunk that must come first. */
const HEADER_LENGTH = 33;

/** Adds the `pHYs` chunk that a canvas leaves out, so that the image opens at its size in millimetres. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(21);
  const fields = new DataView(chunk.buffer);
  const perMetre = Math.round((1000 * dpi) / MM_PER_INCH);
  fields.setUint32(0, 9);
  chunk.set(
    Array.from('pHYs', (letter) => letter.charCodeAt(0)),
    4,
  );
  fields.setUint32(8, perMetre);
  fields.setUint32(12, perMetre);
  fields.setUint8(16, 1);
  fields.setUint32(17, crc32(chunk.subarray(4, 17)));
  const result = new Uint8Array(png.length + chunk.length);
  result.set(png.subarray(0, HEADER_LENGTH));
  result.set(chunk, HEADER_LENGTH);
  result.set(png.subarray(HEADER_LENGTH), HEADER_LENGTH + chunk.length);
  return result;
}
