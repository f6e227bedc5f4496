import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Settings } from '#libs/settings';
import { DecoderPool } from '../decoders/decoder-pool.js';

/** The service's one pool, as the settings have it. */
@Injectable()
export class Decoders extends DecoderPool implements OnApplicationShutdown {
  constructor(settings: Settings) {
    super({
      decoders: settings.decoders,
      recipe: { size: settings.photoSize, quality: settings.photoQuality },
      megapixels: settings.maxMegapixels,
      frames: settings.maxFrames,
      videoSeconds: settings.maxVideoSeconds,
      decodeSeconds: settings.decodeSeconds,
      transcodeSeconds: settings.transcodeSeconds,
      memoryMegabytes: settings.decodeMegabytes,
    });
  }

  onApplicationShutdown(): Promise<void> {
    return this.close();
  }
}
