// An OpenTelemetry span that records its block's error.
import { context, SpanStatusCode, trace, type Span } from '@opentelemetry/api';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { contextmanager, suppress } from 'ts-with';

const exporter = new InMemorySpanExporter();
const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
const tracer = provider.getTracer('shop');

// Only a callback can make a span the active one, so a block passes its span on as the parent.
const traced = contextmanager(function* (name: string, parent?: Span) {
  const span = tracer.startSpan(name, {}, parent && trace.setSpan(context.active(), parent));
  try {
    yield span;
  } catch (error) {
    span.recordException(error instanceof Error ? error : String(error));
    span.setStatus({ code: SpanStatusCode.ERROR });
    throw error;
  } finally {
    span.end();
  }
});

with (suppress(RangeError), traced('checkout') as checkout) {
  with (traced('reserve stock', checkout) as span) span.setAttribute('items', 3);
  with (traced('charge card', checkout)) throw new RangeError('card declined');
}

const spans = exporter.getFinishedSpans();
for (const { name, status, events } of spans) {
  const recorded = events.at(0)?.attributes ?? {};
  const error = `${recorded['exception.type']}: ${recorded['exception.message']}`;
  console.log(`${name}: ${status.code === SpanStatusCode.ERROR ? `failed with ${error}` : 'ok'}`);
}
console.log(`steps of checkout: ${spans.filter((span) => span.parentSpanContext).length}`);
