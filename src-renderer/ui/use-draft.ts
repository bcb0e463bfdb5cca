import { useState } from 'react';

/** For a text that waits for a button. It outlasts its panel, and a reload. */
export function useDraft(key: string, initial = ''): [string, (text: string) => void] {
  const [text, setText] = useState(() => sessionStorage.getItem(`draft ${key}`) ?? initial);
  const keep = (typed: string) => {
    setText(typed);
    sessionStorage.setItem(`draft ${key}`, typed.slice(0, 1 << 20));
  };
  return [text, keep];
}
