// What a post of six photos costs to show, against WordPress. docs/performance.md explains the method.
import { picture } from '#test/pictures';
import { startWordPress } from '#test/wordpress';
import { load } from './blog/load.mjs';
import { withBlogs } from './blog/system.mjs';
import { median } from './support/cpu.mjs';
import { printTable } from './support/table.mjs';

const ROUNDS = 3;
const [TITLE, TEXT] = ['Six photos', 'A day out, with the camera.'];

await withBlogs(['wordpress'], async (install) => {
  const photos = await Promise.all([1, 2, 3, 4, 5, 6].map((seed) => picture({ width: 2048, height: 1536, seed })));
  const blog = await install();
  await blog.publish([{ subject: TITLE, text: TEXT, photos }]);
  const groups = await blog.serve();
  const peer = await startWordPress();
  try {
    const [ours, theirs] = [`${blog.url}posts/six-photos/`, await postTo(peer, photos)];
    for (const url of [ours, theirs]) {
      const shown = (await (await fetch(url)).text()).match(/<img [^>]*srcset/g)?.length;
      if (shown !== photos.length) throw new Error(`${url} shows ${shown} photos.`);
    }
    const rounds = [];
    for (let round = 0; round <= ROUNDS; round++) {
      const cpu = async (...how) => (await load(...how)).cpu;
      const costs = {
        WordPress: await cpu({ all: peer.pids }, () => theirs, { requests: 24, connections: 8 }),
        'Mailroll, 8 connections': await cpu(groups, () => ours, { requests: 6000, connections: 8 }),
        'Mailroll, 1 connection': await cpu(groups, () => ours, { requests: 2000 }),
      };
      if (round > 0) rounds.push(costs);
    }
    const rows = Object.keys(rounds[0]).map((name) => [
      name,
      median(rounds.map((costs) => costs[name])).toFixed(2),
      median(rounds.map((costs) => costs.WordPress / costs[name])).toFixed(0),
    ]);
    printTable([['A post page', 'CPU in ms, database included', 'WordPress costs this many times more'], ...rows]);
    console.log('Target: 100 times or more.');
  } finally {
    await peer.destroy();
  }
});

async function postTo(peer, photos) {
  const blocks = [];
  for (const body of photos) {
    const headers = {
      authorization: peer.authorization,
      'content-type': 'image/jpeg',
      'content-disposition': 'attachment; filename="photo.jpg"',
    };
    const answer = await fetch(`${peer.url}/wp-json/wp/v2/media`, { method: 'POST', body, headers });
    const { id, source_url: src } = await answer.json();
    blocks.push(
      `<!-- wp:image {"id":${id}} --><figure class="wp-block-image"><img src="${src}" alt="" class="wp-image-${id}"/></figure><!-- /wp:image -->`,
    );
  }
  return (await peer.rest('posts', { title: TITLE, content: `<p>${TEXT}</p>${blocks.join('')}`, status: 'publish' }))
    .link;
}
