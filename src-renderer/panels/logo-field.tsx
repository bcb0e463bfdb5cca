import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { OVERLAY_LIMITS } from '@shared/display/overlay-layout';
import { messageOf } from '@shared/errors';
import { updateSettings } from '../station/connection';
import { useSettings } from '../station/store';
import { warn } from '../station/toast-store';
import { Button, FileButton } from '../ui/button';

const MAX_FILE_BYTES = 10e6;
const LONGEST_SIDE = 640;

/** A user's picture as the PNG that the settings hold, made smaller until it fits. Throws what is wrong with it. */
async function logoFrom(file: File): Promise<string> {
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is larger than 10 MB. Save a smaller copy.`);
  const picture = await createImageBitmap(file).catch(() =>
    Promise.reject(new Error(`${file.name} is not a picture that can be read. Save it as a PNG or a JPEG.`)),
  );
  for (let scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height)); ; scale *= 0.8) {
    const [width, height] = [picture.width, picture.height].map((side) => Math.ceil(side * scale)) as [
      number,
      number,
    ];
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    Object.assign(canvas.getContext('2d')!, { imageSmoothingQuality: 'high' }).drawImage(
      picture,
      0,
      0,
      width,
      height,
    );
    const logo = canvas.toDataURL('image/png');
    if (logo.length <= OVERLAY_LIMITS.logoLength) return logo;
  }
}

/** The company's logo, which the overlay and the reports share. Once there is one, the children stand in its picture's place. */
export function LogoField({ onChosen, children }: { onChosen?: () => unknown; children?: ReactNode }) {
  const logo = useSettings(({ overlay }) => overlay.logo);
  const choose = async ([file]: File[]) => {
    try {
      if (await updateSettings({ overlay: { logo: await logoFrom(file!) } })) onChosen?.();
    } catch (error) {
      warn(messageOf(error));
    }
  };
  return (
    <div className={logo ? 'overlay-item' : 'row'}>
      <FileButton accept="image/png,image/jpeg,image/webp" onFiles={choose}>
        {logo ? 'Another logo…' : 'Add a logo…'}
      </FileButton>
      {logo && (children ?? <img className="logo" src={logo} alt="The logo" />)}
      {logo && (
        <Button
          icon={X}
          aria-label="Remove the logo"
          onClick={() => void updateSettings({ overlay: { logo: '' } })}
        />
      )}
    </div>
  );
}
