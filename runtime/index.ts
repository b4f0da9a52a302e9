export { asynccontextmanager, contextmanager } from './contextmanager.js';
export type { AsyncGeneratorContextManager, GeneratorContextManager } from './contextmanager.js';
export { isAsyncContextManager, isContextManager } from './guards.js';
export type {
  AsyncContextManager,
  AsyncEntered,
  ContextManager,
  Entered,
  ErrorType,
  ExitArguments,
} from './protocol.js';
export { withAsyncContext, withContext } from './withContext.js';
