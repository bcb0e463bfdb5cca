import { completedUnits, MARKER_BIT, NAL, readRtp, RTP_HEADER } from './rtp';
import { headerOf, interleave, type RtspUnit } from './rtsp-stream';

/** Frames that a camera must mark correctly, a keyframe among them, before its marks are trusted. */
const PROBATION = 15;
const DELIMITER = Uint8Array.of(NAL.delimiter, 0xf0);

/**
 * ffmpeg's H.264 parser holds each frame until the next one begins. RTP's marker bit already says where a frame
 * ends, so this follows it with an access unit delimiter, which begins the next frame at once.
 *
 * A delimiter in the wrong place would cut a picture in two. So it is sent only for a camera whose marks have been
 * right so far, and only after at least as many slices as any of that camera's frames has had.
 */
export class FrameCloser {
  state: 'probation' | 'quick' | 'unsuitable' = 'probation';
  /** A frame went on after we had closed it. */
  misled = false;

  private channel = 0;
  private inserted = 0;
  /** The last two between frames, in RTP's ticks. */
  private steps = [1, 1];
  private proof = { frames: 0, keyframe: false, fewestSlices: Infinity };
  private frame: { timestamp: number; slices: number; marked: boolean; closed: boolean } | undefined;

  /** Returns what to hand to ffmpeg in place of `unit`. */
  pass(unit: RtspUnit): Buffer[] {
    if (unit.kind === 'message') this.inspect(unit.bytes.toString('latin1'));
    if (unit.kind === 'message' || unit.channel !== this.channel || unit.packet.length < RTP_HEADER)
      return [unit.bytes];

    const sequence = unit.packet.readUInt16BE(2) + this.inserted;
    unit.packet.writeUInt16BE(sequence & 0xffff, 2);
    if (this.state === 'unsuitable' || !this.endsFrame(unit.packet)) return [unit.bytes];

    const header = Buffer.from(unit.packet.subarray(0, RTP_HEADER));
    header[0] = 0x80;
    header[1]! &= ~MARKER_BIT;
    header.writeUInt16BE((sequence + 1) & 0xffff, 2);
    // The next frame takes its time from the delimiter, so that is when the next frame is due. The shorter of two
    // steps, so that a gap is not taken for the pace.
    header.writeUInt32BE((header.readUInt32BE(4) + Math.min(...this.steps)) >>> 0, 4);
    this.inserted++;
    return [unit.bytes, interleave(this.channel, header, DELIMITER)];
  }

  private inspect(message: string): void {
    if (
      /^m=video/m.test(message) &&
      (!/H264\/90000/i.test(message) || /H265\/|packetization-mode=2/i.test(message))
    )
      this.state = 'unsuitable';
    const channel = /interleaved=(\d+)/.exec(headerOf(message, 'Transport') ?? '')?.[1];
    if (channel !== undefined) this.channel = Number(channel);
  }

  private endsFrame(packet: Buffer): boolean {
    const rtp = readRtp(packet);
    if (!rtp) return false;
    const { frame: last, proof } = this;
    const step = last ? (rtp.timestamp - last.timestamp) | 0 : 1;
    const slices = completedUnits(rtp.payload).filter((type) => type === NAL.slice || type === NAL.keySlice);
    // Time that runs backwards means B-frames, whose order our timestamps would spoil.
    if (step < 0 || (step === 0 && last?.marked && slices.length > 0)) {
      this.misled = last?.closed === true;
      this.state = 'unsuitable';
      return false;
    }
    if (step > 0) this.steps = [this.steps[1]!, step];
    if (step > 0 && last?.marked && this.state === 'probation') {
      // The first frame may have been joined in its middle.
      if (proof.frames++ > 0) proof.fewestSlices = Math.min(proof.fewestSlices, last.slices);
      if (proof.frames >= PROBATION && proof.keyframe) this.state = 'quick';
    }
    const frame = (this.frame =
      step > 0 || !last ? { timestamp: rtp.timestamp, slices: 0, marked: false, closed: false } : last);
    frame.slices += slices.length;
    proof.keyframe ||= slices.includes(NAL.keySlice);
    if (!rtp.marker || slices.length === 0) return false;
    frame.marked = true;
    return (frame.closed = this.state === 'quick' && frame.slices >= proof.fewestSlices);
  }
}
