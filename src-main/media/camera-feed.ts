import { EventEmitter } from 'node:events';
import type { StationEvent, VideoEvent } from '@shared/contract/channel';
import type { VideoState } from '@shared/contract/state';
import type { VideoSource } from '@shared/video/stream-address';
import { differs, type Context } from '../context/context';
import type { SoundListener } from './video/camera-sound';
import type { VideoTag } from './video/flv';
import { Relay } from './video/relay';

interface FeedEvents {
  tag: [VideoTag];
  sound: Parameters<SoundListener>;
  /** What follows is from another source. */
  changed: [];
}

/** One camera's video, on its way to the windows and the recorder. */
export class CameraFeed extends EventEmitter<FeedEvents> {
  private relay: Relay | undefined;
  private inUse: VideoSource | undefined;
  private config: StationEvent | undefined;

  constructor(
    private readonly context: Context,
    private readonly slice: 'video' | 'secondVideo',
  ) {
    super();
    context.clients.on('joined', (client) => this.config && client.send(this.config));
  }

  get state(): VideoState {
    return this.context.published.state[this.slice];
  }

  transcode(): void {
    this.relay?.startTranscoding();
  }

  publish(state: VideoState): void {
    this.context.published.set({ [this.slice]: state });
  }

  /** A source that is already playing is left alone. */
  async use(source: VideoSource | undefined): Promise<void> {
    const { clients } = this.context;
    const before = this.inUse;
    this.inUse = source;
    if (source ? !differs(source, before) : this.state.phase === 'off') return;

    await this.relay?.stop();
    this.config = undefined;
    this.emit('changed');
    this.relay = source && new Relay(source, () => this.context.ffmpeg());
    this.publish({ phase: this.relay ? 'connecting' : 'off' });
    const wrapped = (event: VideoEvent): StationEvent =>
      this.slice === 'video' ? event : { type: 'secondVideo', event };
    this.relay
      ?.on('state', (state) => this.publish(state))
      .on('sound', (...piece) => this.emit('sound', ...piece))
      .on('config', (tag, codec) => {
        clients.broadcast((this.config = wrapped({ type: 'videoConfig', codec, bytes: tag.data })));
        this.emit('tag', tag);
      })
      .on('frame', (tag) => {
        clients.broadcast(
          wrapped({ type: 'videoFrame', key: tag.kind === 'key', bytes: tag.data, skipped: 0 }),
        );
        this.emit('tag', tag);
      });
  }
}
