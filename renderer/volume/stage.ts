import '@kitware/vtk.js/Rendering/OpenGL/Profiles/Geometry.js';
import '@kitware/vtk.js/Rendering/OpenGL/Profiles/Volume.js';
import vtkLight from '@kitware/vtk.js/Rendering/Core/Light.js';
import type vtkProp3D from '@kitware/vtk.js/Rendering/Core/Prop3D.js';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer.js';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow.js';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor.js';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow.js';
import { clamp } from '../../solver/base/extent.ts';
import type { Vec3 } from '../../solver/base/vector.ts';
import { drawAxes } from './axes.ts';
import { type Block } from './block.ts';
import { type Orbit, cameraFor, project } from './orbit.ts';

/** Everything about a picture but the things in it. */
interface Framing {
  block: Block;
  orbit: Orbit;
  verticalExaggeration: number;
  background: string;
  ink: string;
  font: string;
}

export interface Stage {
  /** Replaces what a layer shows. */
  show(layer: number, props: vtkProp3D[]): void;
  /** With no framing, nothing is drawn. */
  frame(framing: Framing | undefined): void;
  /** The picture as it stands, with `scale` pixels to a CSS pixel. */
  snapshot(scale: number): HTMLCanvasElement;
  dispose(): void;
}

export interface StageEvents {
  onBusy(busy: boolean): void;
  onError(error: unknown): void;
  /** The graphics context is gone, and with it the stage. */
  onLost(): void;
}

const SETTLE_MS = 180;
const MOVING_FRAME_MS = 40;
const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Draws on `canvas`, and only after a change. A frame is copied out once the graphics card has finished it, so a
 * slow card never holds the window, and while changes keep coming the frames shrink until it keeps up.
 */
export function createStage(canvas: HTMLCanvasElement, { onBusy, onError, onLost }: StageEvents): Stage {
  const glCanvas = document.createElement('canvas');
  const gl = glCanvas.getContext('webgl2', { preserveDrawingBuffer: true, powerPreference: 'high-performance' });
  if (!gl) throw new Error('The 3-D view needs WebGL 2, which this computer does not offer.');

  const renderer = vtkRenderer.newInstance();
  renderer.setBackground(0, 0, 0, 0);
  // From above the viewer's left shoulder, so that level ground is bright and its slopes still show.
  const light = vtkLight.newInstance();
  light.setLightTypeToCameraLight();
  light.setDirectionAngle(40, -20);
  renderer.addLight(light);
  const renderWindow = vtkRenderWindow.newInstance();
  const view = vtkOpenGLRenderWindow.newInstance({ canvas: glCanvas } as object);
  renderWindow.addRenderer(renderer);
  renderWindow.addView(view);
  // The volume mapper asks an interactor whether the scene is moving. This one listens to nothing.
  renderWindow.setInteractor(vtkRenderWindowInteractor.newInstance());

  const layers = new Map<number, vtkProp3D[]>();
  let framing: Framing | undefined;
  let changes = 0;
  let lastChangeMs = 0;
  let drawing = false;
  let disposed = false;
  let movingScale = 1;

  /** Starts a frame, and gives the function that copies it to a canvas with its axes. */
  function render(scale: number, shot: Framing): (target: HTMLCanvasElement, targetScale: number) => void {
    const [width, height] = [Math.max(1, canvas.clientWidth), Math.max(1, canvas.clientHeight)];
    const stretched = ([east, north, up]: Vec3): Vec3 => [east, north, up * shot.verticalExaggeration];
    const block = { lower: stretched(shot.block.lower), upper: stretched(shot.block.upper) };
    const camera = cameraFor(shot.orbit, block, width / height);
    for (const prop of [...layers.values()].flat()) prop.setScale(1, 1, shot.verticalExaggeration);
    renderer.getActiveCamera().setViewAngle(camera.angleDeg);
    renderer.getActiveCamera().setPosition(...camera.eye);
    renderer.getActiveCamera().setFocalPoint(...camera.focus);
    renderer.getActiveCamera().setViewUp(...camera.up);
    renderer.resetCameraClippingRange();
    renderer.updateLightsGeometryToFollowCamera();
    view.setSize(Math.ceil(width * scale), Math.ceil(height * scale));
    view.traverseAllPasses();

    return (target, targetScale) => {
      target.width = Math.ceil(width * targetScale);
      target.height = Math.ceil(height * targetScale);
      const context = target.getContext('2d')!;
      context.scale(target.width / width, target.height / height);
      context.fillStyle = shot.background;
      context.fillRect(0, 0, width, height);
      context.drawImage(glCanvas, 0, 0, width, height);
      context.fillStyle = context.strokeStyle = shot.ink;
      context.font = shot.font;
      drawAxes(context, shot.block, (point) => project(camera, stretched(point), width, height));
    };
  }

  async function drawFrame(scale: number, context: WebGL2RenderingContext): Promise<number> {
    const startMs = performance.now();
    const copyTo = render(scale, framing!);
    const fence = context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0);
    context.flush();
    while (fence && context.clientWaitSync(fence, 0, 0) === context.TIMEOUT_EXPIRED) await pause(4);
    context.deleteSync(fence);
    if (!disposed) copyTo(canvas, devicePixelRatio);
    return performance.now() - startMs;
  }

  async function drawUntilSettled(context: WebGL2RenderingContext): Promise<void> {
    let [drawn, sharp] = [-1, false];
    while (!disposed && !(drawn === changes && sharp)) {
      await new Promise(requestAnimationFrame);
      if (disposed || !framing) return;
      const settled = performance.now() - lastChangeMs > SETTLE_MS;
      if (drawn === changes && !settled) continue;
      const scale = settled ? 1 : movingScale;
      [drawn, sharp] = [changes, scale === 1];
      const ms = await drawFrame(scale * devicePixelRatio, context);
      // The cost goes as the square of the scale. Coarse steps spare the buffers from being made anew each frame.
      movingScale = clamp(Math.round(4 * scale * Math.sqrt(MOVING_FRAME_MS / ms)) / 4, 0.25, 1);
    }
  }

  const changed = (): void => {
    changes++;
    lastChangeMs = performance.now();
    if (!framing) canvas.width = 0;
    if (drawing || !framing) return;
    onBusy((drawing = true));
    drawUntilSettled(gl)
      .catch(onError)
      .finally(() => disposed || onBusy((drawing = false)));
  };
  const resizes = new ResizeObserver(changed);
  resizes.observe(canvas);
  glCanvas.addEventListener('webglcontextlost', () => disposed || onLost());

  return {
    show(layer, props) {
      for (const prop of layers.get(layer) ?? []) renderer.removeViewProp(prop);
      for (const prop of props) renderer.addViewProp(prop);
      layers.set(layer, props);
      changed();
    },
    frame(next) {
      framing = next;
      changed();
    },
    snapshot(scale) {
      const picture = document.createElement('canvas');
      if (framing) render(scale, framing)(picture, scale);
      return picture;
    },
    dispose() {
      disposed = true;
      resizes.disconnect();
      view.delete();
      gl.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}
