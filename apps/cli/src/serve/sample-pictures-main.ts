// Prints the sample post's photos, as JSON for nodemailer. It is a process of its own, because `up` would keep the
// 100 MB that drawing takes for as long as it runs.
import { type Scene, paintScene } from './sample-pictures.js';

const SCENES: Scene[] = [
  { name: 'dawn', width: 2048, height: 1280, sky: ['#35507e', '#d99a9a', '#ffdcae'], land: '#1f2742', sun: 0.3 },
  { name: 'noon', width: 1280, height: 1700, sky: ['#2f7fb8', '#9fd0e3', '#f1f4e4'], land: '#16423c', sun: 0.7 },
  { name: 'dusk', width: 2048, height: 1365, sky: ['#2a1f4e', '#b5506b', '#fcab5e'], land: '#1d1230', sun: 0.62 },
];

const photos = [];
for (const scene of SCENES) {
  const content = (await paintScene(scene)).toString('base64');
  photos.push({ filename: `${scene.name}.jpg`, content, encoding: 'base64' });
}
console.log(JSON.stringify(photos));
