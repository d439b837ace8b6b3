import { checkFaults } from '../faults/list.js';

// SHIM
export const checkReceiver = (receiver: object, sampleRateHz: number): void =>
  checkFaults({ receiver }, sampleRateHz);
