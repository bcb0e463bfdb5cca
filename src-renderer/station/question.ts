import { create } from 'zustand';

export interface Question {
  title: string;
  text: string;
  /** The word on the button that goes ahead. */
  verb: string;
  /** With these, it takes a reason: one of them, or one that is typed. */
  reasons?: readonly string[];
  onConfirm: (reason: string) => unknown;
}

export const useQuestion = create<{ question?: Question }>(() => ({}));

export const confirm = (question: Question): void => useQuestion.setState({ question });
