export { AbstractAsyncContextManager, AbstractContextManager } from './AbstractContextManager.js';
export { nullcontext } from './around.js';
export { aclosing, closing } from './closing.js';
export { AsyncContextDecorator, ContextDecorator } from './ContextDecorator.js';
export type { AsyncDecorating, Decorating } from './ContextDecorator.js';
export { asynccontextmanager, contextmanager } from './contextmanager.js';
export type { AsyncGeneratorContextManager, GeneratorContextManager } from './contextmanager.js';
export { asyncDisposable, disposable } from './disposable.js';
export { AsyncExitStack, ExitStack } from './ExitStack.js';
export { isAsyncContextManager, isContextManager } from './guards.js';
export { locked, released } from './locks.js';
export type { Lockable } from './locks.js';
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
export { scoped } from './scoped.js';
export { suppress } from './suppress.js';
export { taskGroup } from './taskGroup.js';
export type { TaskGroup } from './taskGroup.js';
export { transaction } from './transaction/index.js';
export type { TransactionOptions } from './transaction/modes.js';
export type { Transactional } from './transaction/types.js';
export { withAsyncContext, withContext } from './withContext.js';
export type { AsyncWrap, Wrap } from './wrap.js';
