import { useState } from 'react';
import { confirm, useQuestion, type Question } from '../station/question';
import { Button } from './button';
import { Dialog } from './dialog';

const close = () => useQuestion.setState({ question: undefined });

function Asking({ question: { title, text, verb, reasons, onConfirm } }: { question: Question }) {
  const [typed, setTyped] = useState('');
  const answer = (reason: string) => (close(), onConfirm(reason));
  const isReady = !reasons || typed.trim() !== '';
  return (
    <Dialog title={title} onClose={close}>
      <p>{text}</p>
      {reasons && (
        <>
          <div className="pairs">
            {reasons.map((reason) => (
              <Button key={reason} onClick={() => answer(reason)}>
                {reason}
              </Button>
            ))}
          </div>
          <label className="field">
            <span>{reasons.length > 0 ? 'Another reason' : 'Reason'}</span>
            <input
              dir="auto"
              maxLength={200}
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
              onKeyDown={({ key, nativeEvent }) =>
                key === 'Enter' && !nativeEvent.isComposing && isReady && answer(typed.trim())
              }
            />
          </label>
        </>
      )}
      <div className="row">
        <Button className="grow" onClick={close}>
          Cancel
        </Button>
        <Button className="grow primary" disabled={!isReady} onClick={() => answer(typed.trim())}>
          {verb}
        </Button>
      </div>
    </Dialog>
  );
}

export function Confirmation() {
  const { question } = useQuestion();
  return question && <Asking key={question.title} question={question} />;
}

/** `what` follows the word Delete. */
export const confirmDeletion = (what: string, text: string, onConfirm: () => unknown): void =>
  confirm({ title: `Delete ${what}?`, text, verb: 'Delete', onConfirm });
