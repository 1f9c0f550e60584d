// @ts-check
// The three.js side of benches/speed: `node peers.js WORK FOLDER` prints one JSON object.
import { readFileSync } from 'node:fs';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { MeshBVH } from 'three-mesh-bvh';

const [work, folder] = process.argv.slice(2);

/** @type {(name: string) => ArrayBuffer} */
const read = (name) => new Uint8Array(readFileSync(`${folder}/${name}`)).buffer;

/**
 * The median seconds of some runs, after one to warm up.
 * @type {(runs: number, run: () => void) => number}
 */
function median(runs, run) {
  run();
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    run();
    return (performance.now() - start) / 1000;
  });
  return times.sort((a, b) => a - b)[runs >> 1];
}

/** @type {() => THREE.PerspectiveCamera} */
function camera() {
  const made = new THREE.PerspectiveCamera(45, 1280 / 720, 1, 10000);
  made.position.set(0, 0, 100);
  made.updateMatrixWorld();
  return made;
}

/** @type {Record<string, () => Record<string, number>>} */
const benchmarks = {
  pointer() {
    // A stand-in for the canvas. The listeners are called directly, so no event dispatch is timed.
    /** @type {Record<string, (event: object) => void>} */
    const listeners = {};
    /** @type {any} */
    const element = {
      style: {}, clientWidth: 1280, clientHeight: 720,
      addEventListener: (/** @type {string} */ name, /** @type {any} */ listener) => (listeners[name] = listener),
      removeEventListener() {}, setPointerCapture() {}, getRootNode: () => element,
    };
    element.ownerDocument = element;
    const eye = camera();
    const controls = new OrbitControls(eye, element);
    const event = { pointerId: 1, pointerType: 'mouse', button: 0, clientX: 600, clientY: 300 };
    listeners.pointerdown(event);
    const projectionView = new THREE.Matrix4();
    const moves = 200000;
    const seconds = median(7, () => {
      for (let i = 0; i < moves; i++) {
        event.clientX = 600 + (i % 101);
        event.clientY = 300 + (i % 37);
        listeners.pointermove(event);
        eye.updateMatrixWorld();
        projectionView.multiplyMatrices(eye.projectionMatrix, eye.matrixWorldInverse);
      }
    });
    return { seconds: seconds / moves, azimuth: controls.getAzimuthalAngle() };
  },

  cull() {
    const numbers = new Float32Array(read('spheres.bin'));
    const spheres = Array.from({ length: numbers.length / 4 }, (_, i) =>
      new THREE.Sphere(new THREE.Vector3().fromArray(numbers, 4 * i), numbers[4 * i + 3]));
    const eye = camera();
    const matrix = eye.projectionMatrix.clone().multiply(eye.matrixWorldInverse);
    const frustum = new THREE.Frustum().setFromProjectionMatrix(matrix);
    const list = new Uint32Array(spheres.length);
    let visible = 0;
    const seconds = median(15, () => {
      visible = 0;
      for (let i = 0; i < spheres.length; i++) if (frustum.intersectsSphere(spheres[i])) list[visible++] = i;
    });
    return { seconds, visible };
  },

  pick() {
    const mesh = new STLLoader().parse(read('large.stl'));
    /** @type {MeshBVH} */
    let bvh;
    // A build sorts the index in place, so each starts without one.
    const build = median(5, () => void (bvh = new MeshBVH(mesh.setIndex(null))));
    const numbers = new Float32Array(read('rays.bin'));
    const rays = Array.from({ length: numbers.length / 6 }, (_, i) =>
      new THREE.Ray(new THREE.Vector3().fromArray(numbers, 6 * i), new THREE.Vector3().fromArray(numbers, 6 * i + 3)));
    let hits = 0;
    const seconds = median(5, () => {
      hits = 0;
      for (const ray of rays) if (bvh.raycastFirst(ray, THREE.DoubleSide)) hits++;
    });
    return { build, seconds: seconds / rays.length, hits };
  },
};

console.log(JSON.stringify(benchmarks[work]()));
