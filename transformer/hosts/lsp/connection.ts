import type { Readable, Writable } from 'node:stream';
import {
  AbstractMessageWriter,
  createMessageConnection,
  StreamMessageReader,
  type Message,
  type MessageConnection,
} from 'vscode-jsonrpc/node';

/** The library's own writer waits a turn, so the server would be idle while this process works on. */
class PromptWriter extends AbstractMessageWriter {
  constructor(private readonly output: Writable) {
    super();
    output.on('error', (error) => this.fireError(error)).on('close', () => this.fireClose());
  }

  write(message: Message): Promise<void> {
    const body = JSON.stringify(message);
    const header = `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n`;
    return new Promise((resolve) => this.output.write(header + body, () => resolve()));
  }

  end(): void {
    this.output.end();
  }
}

export function connect(input: Readable, output: Writable): MessageConnection {
  return createMessageConnection(new StreamMessageReader(input), new PromptWriter(output));
}
