import { rasterOf, withResolution } from '../../jobs/figures/png';
import type { FigureSize } from '../../jobs/figures/size';

/** An SVG document of this size, at the resolution of print. */
export async function pngOf(svg: string, size: FigureSize): Promise<Uint8Array<ArrayBuffer>> {
  const { width, height, dpi } = rasterOf(size);
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(width, height);
  const paint = canvas.getContext('2d');
  if (!paint) throw new Error('There is not enough memory for the image.');
  // Whole pixels may leave a sliver beside the figure's own ground.
  paint.fillStyle = 'white';
  paint.fillRect(0, 0, width, height);
  paint.drawImage(image, 0, 0, width, height);
  return withResolution(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()), dpi);
}
