// One formula, compiled for numbers and for tensors. TensorFlow.js then fits its constants to data,
// on the plain CPU back end, which is its default under Node.
import * as tf from '@tensorflow/tfjs';
import { compile, operators } from 'ts-with/operators';

tf.enableProdMode();

const numeric = operators({ soft: (n: number) => Math.log1p(Math.exp(n)) });
const truth = compile('2.5 * soft(x - 1.5) + 0.5', numeric);
const xs = Array.from({ length: 41 }, (_, i) => i / 4 - 5);
const [inputs, wanted] = [tf.tensor1d(xs), tf.tensor1d(xs.map(truth))];

const constants: tf.Variable[] = [];
const tensors = operators<tf.Tensor>({
  '+': tf.add,
  '-': tf.sub,
  '*': tf.mul,
  '/': tf.div,
  '%': tf.mod,
  '**': tf.pow,
  'unary -': tf.neg,
  soft: tf.softplus,
  // Each number in the formula becomes a variable, which starts from that value.
  'numeric constant'(start: number) {
    constants.push(tf.tidy(() => tf.variable(tf.scalar(start))));
    return constants.at(-1);
  },
  // Frees the tensors between the operations.
  'each evaluation': tf.tidy,
});

with (tensors as ops) {
  const guess = ops.compile('1 * soft(x - 1) + 1');
  const optimizer = tf.train.adam(0.1);
  for (let step = 0; step < 500; step++)
    optimizer.minimize(() => tf.losses.meanSquaredError(wanted, guess(inputs)));
  console.log('constants:', constants.map((one) => one.dataSync()[0].toFixed(2)).join(', '));

  const before = tf.memory().numTensors;
  guess(inputs).dispose();
  console.log('tensors left over:', tf.memory().numTensors - before);
}
