// In Jest's sandbox every use of a global, even `Object` or `Array`, goes through a proxy, which
// makes plain code several times slower. A constant of the same name is found first, at no cost.
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

/** None that fake timers replace, such as `Date`: a constant would keep the real one. */
const CONSTANTS = `Array, ArrayBuffer, BigInt, Boolean, Buffer, Error, Float32Array, Float64Array,
  Function, Int32Array, JSON, Map, Math, Number, Object, Promise, Reflect, RegExp, Set, String,
  Symbol, Uint8Array, Uint32Array, WeakMap, WeakSet, isFinite, isNaN, parseFloat, parseInt`;

export default class Environment extends TestEnvironment {
  constructor(...args) {
    super(...args);
    runInContext(`const { ${CONSTANTS} } = globalThis;`, this.context);
  }
}
