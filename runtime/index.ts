export { AbstractAsyncContextManager, AbstractContextManager } from './AbstractContextManager.js';
export { aclosing, closing, locked, nullcontext, released, transaction } from './adapters.js';
export type { Lockable, Transactional } from './adapters.js';
export { AsyncContextDecorator, ContextDecorator } from './ContextDecorator.js';
export type { AsyncDecorating, Decorating } from './ContextDecorator.js';
export { asynccontextmanager, contextmanager } from './contextmanager.js';
export type { AsyncGeneratorContextManager, GeneratorContextManager } from './contextmanager.js';
export { asyncDisposable, disposable } from './disposable.js';
export { AsyncExitStack, ExitStack } from './ExitStack.js';
export { isAsyncContextManager, isContextManager } from './guards.js';
export { nested } from './nested.js';
export type {
  AsyncContextManager,
  AsyncEntered,
  ContextManager,
  DualContextManager,
  Entered,
  ErrorType,
  ExitArguments,
} from './protocol.js';
export { suppress } from './suppress.js';
export { withAsyncContext, withContext } from './withContext.js';
export type { AsyncWrap, Wrap } from './wrap.js';
