import { ChevronDown } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Select } from '../ui/fields';

type Props = ComponentProps<typeof Select<string>> & {
  /** The choice as the bar shows it, on up to two lines. */
  shown: string;
  caution?: boolean;
};

/** A drop-down list that is as narrow as its present choice allows. */
export function BarSelect({ shown, caution, ...props }: Props) {
  return (
    <div className={caution ? 'bar-select tone-caution' : 'bar-select'}>
      <Select bare {...props} />
      <span className={shown.length > 14 ? 'shown long' : 'shown'} aria-hidden={!caution}>
        {shown}
      </span>
      <ChevronDown size={14} aria-hidden />
    </div>
  );
}
