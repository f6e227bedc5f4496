const SWIPE_PIXELS = 50;

const links = [...document.querySelectorAll('.post a.photo')];
const dialog = document.querySelector('.viewer');
const stage = dialog.querySelector('.stage');
const forward = document.dir === 'rtl' ? -1 : 1;
let current = 0;
let swipeStart = null;
let swiped = false;

function show(index) {
  current = (index + links.length) % links.length;
  const link = links[current];
  const { alt, currentSrc } = link.querySelector('img');
  const image = Object.assign(new Image(), { src: link.href, alt, draggable: false });
  // What the page has loaded already stands in until the large one has come.
  if (currentSrc && !image.complete) {
    image.style.background = `url("${currentSrc}") center / contain no-repeat`;
    image.onload = () => image.removeAttribute('style');
  }
  stage.replaceChildren(image);
  zoom(false);
  const count = Object.assign(document.createElement('bdi'), { textContent: `${current + 1} / ${links.length}` });
  count.hidden = links.length < 2;
  const caption = [...link.parentNode.querySelectorAll('figcaption > *')].map((part) => part.cloneNode(true));
  dialog.querySelector('p').replaceChildren(count, ...caption);
  new Image().src = links[(current + 1) % links.length].href;
}

function zoom(on) {
  stage.classList.toggle('zoomed', on);
  stage.classList.toggle('free', on || visualViewport.scale > 1.01);
}

for (const [index, link] of links.entries()) {
  link.addEventListener('click', (event) => {
    if (!dialog.showModal || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    show(index);
    dialog.showModal();
    // So that a phone's Back closes the viewer, not the post.
    history.pushState('viewer', '');
  });
}

for (const button of dialog.querySelectorAll('button')) {
  const step = { previous: -1, next: 1 }[button.value];
  button.hidden = Boolean(step) && links.length < 2;
  button.addEventListener('click', () => (step ? show(current + step) : dialog.close()));
}

addEventListener('popstate', () => dialog.close());
visualViewport.addEventListener('resize', () => zoom(stage.classList.contains('zoomed')));

dialog.addEventListener('close', () => {
  if (history.state === 'viewer') history.back();
  links[current].focus({ preventScroll: true });
});

addEventListener('keydown', (event) => {
  const index = { ArrowRight: current + forward, ArrowLeft: current - forward, Home: 0, End: -1 }[event.key];
  if (!dialog.open || index === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  show(index);
});

stage.addEventListener('pointerdown', (event) => {
  swipeStart = event.isPrimary && !stage.classList.contains('free') ? event : null;
  swiped = false;
});

stage.addEventListener('pointerup', ({ clientX, clientY }) => {
  if (!swipeStart) return;
  const [across, down] = [clientX - swipeStart.clientX, clientY - swipeStart.clientY];
  swiped = Math.max(Math.abs(across), Math.abs(down)) > SWIPE_PIXELS;
  if (!swiped) return;
  if (Math.abs(across) > Math.abs(down)) show(current - Math.sign(across) * forward);
  else dialog.close();
});

// A tap shows every pixel, which is how a panorama is best seen.
stage.addEventListener('click', ({ clientX, clientY }) => {
  if (swiped) return;
  zoom(!stage.classList.contains('zoomed'));
  stage.scrollTo(
    (clientX / stage.clientWidth - (forward < 0 ? 1 : 0)) * (stage.scrollWidth - stage.clientWidth),
    (clientY / stage.clientHeight) * (stage.scrollHeight - stage.clientHeight),
  );
});
