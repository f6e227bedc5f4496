import { expect, it } from 'vitest';
import { nearestRendition, pictureFor, srcsetOf } from './pictures.js';

const TYPES: Record<string, string> = { jpg: 'image/jpeg', webp: 'image/webp', mp4: 'video/mp4' };
const urls = { rendition: (id: string, name: string) => `/${id}/${name}`, file: () => '' };

function mediaOf(...names: string[]) {
  const renditions = names.map((name) => ({
    name,
    type: TYPES[name.split('.')[1]!]!,
    width: parseInt(name),
    height: 100,
    bytes: 1,
    key: '',
  }));
  return { width: 1, height: 1, placeholder: null, exposure: {}, renditions };
}

it('never offers an animation’s still in its place', () => {
  const animation = mediaOf('320-a.jpg', '400-a.webp', '800-a.webp');
  expect(srcsetOf('p', animation, urls)).toBe('/p/400-a.webp 400w, /p/800-a.webp 800w');
  expect(pictureFor(animation, 100).name).toBe('400-a.webp');
});

it('takes a video’s poster for its picture, however wide one is wanted', () => {
  expect(pictureFor(mediaOf('320-a.jpg', '640-a.jpg', '1280-a.mp4'), Infinity).name).toBe('640-a.jpg');
});

it.each([
  ['500-old.jpg', '640-a.jpg'],
  ['2048-old.png', '640-a.jpg'],
  ['640-old.mp4', '1280-a.mp4'],
  ['original.jpg', undefined],
])('finds for the former name %s the rendition %s', (name, nearest) => {
  expect(nearestRendition(mediaOf('320-a.jpg', '640-a.jpg', '1280-a.mp4'), name)?.name).toBe(nearest);
});
