import { readdirSync } from 'node:fs';
import { pixelsAt } from './media';
import { sharedData } from './shared-data';

/** Twelve murky pictures and their references, from the EUVP set. */
export const colourPairs = () =>
  readdirSync(sharedData('colour', 'murky')).map((name) => {
    const [murky, reference] = ['murky', 'reference'].map((folder) => sharedData('colour', folder, name));
    return {
      path: murky,
      murky: pixelsAt(murky, 0, 'scale=256:256'),
      reference: pixelsAt(reference, 0, 'scale=256:256'),
    };
  });

export const psnr = (a, b) =>
  10 * Math.log10((255 ** 2 * a.length) / a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0));
