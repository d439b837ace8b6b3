// What a well-behaved client received, small enough to keep, and its comparison with `render`.
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { BYTES_PER_SAMPLE } from '../../dist/kernels/formats.js';

/** A hash of each stretch between the gaps that the client was told of. */
export class StreamRecord {
  /** Bytes of the stream so far, received or skipped. */
  position = 0;
  #stretches = [];

  constructor(name, format) {
    Object.assign(this, { name, format, bytesPerSample: BYTES_PER_SAMPLE[format] });
    this.skip(0);
  }

  get gaps() {
    return this.#stretches.length - 1;
  }

  add(bytes) {
    const stretch = this.#stretches.at(-1);
    stretch.received.update(bytes);
    stretch.to = this.position += bytes.length;
  }

  skip(samples) {
    const from = (this.position += samples * this.bytesPerSample);
    this.#stretches.push({ from, to: from, received: createHash('sha256'), rendered: createHash('sha256') });
  }

  /** Takes the rendered bytes from `offset` on. */
  compare(bytes, offset) {
    for (const { from, to, rendered } of this.#stretches) {
      if (to > offset && from < offset + bytes.length) {
        rendered.update(bytes.subarray(Math.max(0, from - offset), to - offset));
      }
    }
  }

  verdict(renderedBytes) {
    const equal = this.#stretches.filter(({ received, rendered }) =>
      received.digest().equals(rendered.digest()),
    );
    return {
      passed: this.position === renderedBytes && equal.length === this.#stretches.length,
      measured: `${equal.length} of ${this.#stretches.length} stretches equal, to byte ${this.position} of ${renderedBytes}`,
    };
  }
}

/** UDP may lose datagrams unseen, so those that arrive must be render's, in order, and nearly all of them. */
export class DatagramRecord {
  name = 'udp';
  #checksums = [];
  #size = 0;
  #matched = 0;
  #rest = Buffer.alloc(0);

  constructor(format) {
    this.format = format;
  }

  add(datagram) {
    this.#size ||= datagram.length;
    this.#checksums.push(crc32(datagram));
  }

  compare(bytes) {
    let rest = Buffer.concat([this.#rest, bytes]);
    for (; this.#size > 0 && rest.length >= this.#size; rest = rest.subarray(this.#size)) {
      if (crc32(rest.subarray(0, this.#size)) === this.#checksums[this.#matched]) this.#matched++;
    }
    this.#rest = rest;
  }

  verdict(renderedBytes) {
    // The last datagram is padded to size.
    this.compare(Buffer.alloc(Math.max(0, this.#size - 1)));
    const sent = Math.ceil(renderedBytes / this.#size);
    return {
      passed: this.#matched === this.#checksums.length && this.#matched >= 0.9 * sent,
      measured: `${this.#matched} of ${this.#checksums.length} datagrams equal, of ${sent} sent`,
    };
  }
}
