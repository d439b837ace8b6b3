import { join } from 'node:path';
import { ROOT } from '../../support/cli.js';

/** In which Python finds the fadecast module, and leaves nothing beside it. */
export const PYTHON_ENV = { ...process.env, PYTHONPATH: join(ROOT, 'python'), PYTHONDONTWRITEBYTECODE: '1' };
