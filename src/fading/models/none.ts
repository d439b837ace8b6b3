// No fading: h = 1. A link's losses still apply.
import { defineModel } from '../model.js';
import { madeOf } from '../parts.js';

export const none = defineModel({
  name: 'none',
  label: 'Steady',
  words: 'no fading model',
  parameters: {},
  ...madeOf(() => ({ direct: 1 })),
  law: () => ({ direct: { kind: 'fixed', amplitude: 1 }, sigma2: 0, spectrum: 'gaussian', dopplerHz: 0 }),
});
