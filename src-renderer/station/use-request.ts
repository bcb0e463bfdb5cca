import { useEffect, useState } from 'react';
import type { Command, CommandName, ResultOf } from '@shared/contract/commands';
import { messageOf } from '@shared/errors';
import { request } from './connection';

interface Answer<T> {
  result?: T;
  error?: string;
}

/** Asks when the command or `revision` changes, and with `everyMs` keeps asking while the caller is shown. */
export function useRequest<Name extends CommandName>(
  command: { type: Name } & Command<Name>,
  revision: unknown = 0,
  everyMs?: number,
): Answer<ResultOf<Name>> {
  const [answer, setAnswer] = useState<Answer<ResultOf<Name>>>({});
  const text = JSON.stringify(command);
  useEffect(() => {
    let current = true;
    let timer = 0;
    const ask = async () => {
      const next = await request<Name>(JSON.parse(text) as typeof command).then(
        (result) => ({ result }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      if (!current) return;
      setAnswer(next);
      if (everyMs) timer = window.setTimeout(() => void ask(), everyMs);
    };
    void ask();
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [text, revision, everyMs]);
  return answer;
}
