import { Component, type ReactNode } from 'react';
import { messageOf } from '@shared/errors';
import { Button } from './button';

/** Keeps a failure inside one part of the screen. */
export class Boundary extends Component<{ name: string; children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { failure: messageOf(error) };
  }

  override render() {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <div className="notice caution stack" role="alert">
        {this.props.name} could not be drawn ({this.state.failure}). Flight is not affected.
        <Button onClick={() => this.setState({ failure: undefined })}>Try again</Button>
      </div>
    );
  }
}
