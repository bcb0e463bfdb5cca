import { create } from 'zustand';
import { Button } from './button';
import { Dialog } from './dialog';

interface Question {
  title: string;
  text: string;
  /** The word on the button that goes ahead. */
  verb: string;
  onConfirm: () => unknown;
}

const useQuestion = create<{ question?: Question }>(() => ({}));

export const confirm = (question: Question): void => useQuestion.setState({ question });

export function Confirmation() {
  const { question } = useQuestion();
  if (!question) return null;
  const close = () => useQuestion.setState({ question: undefined });
  return (
    <Dialog title={question.title} onClose={close}>
      <p>{question.text}</p>
      <div className="row">
        <Button className="grow" onClick={close}>
          Cancel
        </Button>
        <Button className="grow primary" onClick={() => (close(), question.onConfirm())}>
          {question.verb}
        </Button>
      </div>
    </Dialog>
  );
}

/** `what` follows the word Delete. */
export const confirmDeletion = (what: string, text: string, onConfirm: () => unknown): void =>
  confirm({ title: `Delete ${what}?`, text, verb: 'Delete', onConfirm });
