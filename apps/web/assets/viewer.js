const SWIPE_PIXELS = 50;
const PAN_PIXELS = 80;
const ZOOM_STEP = 1.5;
/** The foot of a video, where a drag seeks. */
const CONTROLS_PIXELS = 80;
/** A scrolling screenshot fits the width of a phone, but not that of a whole desktop. */
const MAX_LONG_WIDTH = 900;

const items = [...document.querySelectorAll('.post .gallery :is(a.photo, video)')];
const dialog = document.querySelector('.viewer');
const stage = dialog.querySelector('.stage');
const caption = dialog.querySelector('p');
const zoomButton = dialog.querySelector('[value=zoom]');
const forward = document.dir === 'rtl' ? -1 : 1;
let current = 0;
/** Screen pixels for each of the picture's, or null while it fits. */
let scale = null;
let swipeStart = null;
let swiped = false;

const isVideo = (element) => element.localName === 'video';

function show(index) {
  current = (index + items.length) % items.length;
  const item = items[current];
  if (stage.contains(document.activeElement) || (isVideo(item) && document.activeElement === zoomButton)) stage.focus();
  stage.replaceChildren(isVideo(item) ? item.cloneNode(true) : largeImage(item));
  stage.classList.toggle('long', Boolean(item.querySelector('.cut-mark')));
  zoomButton.hidden = isVideo(item);
  const count = Object.assign(document.createElement('bdi'), { textContent: `${current + 1} / ${items.length}` });
  count.hidden = items.length < 2;
  const parts = [...item.parentNode.querySelectorAll('figcaption > *')].map((part) => part.cloneNode(true));
  caption.replaceChildren(count, ...parts);
  scale = null;
  layOut();
  stage.scrollTop = caption.scrollTop = 0;
  const next = items[(current + 1) % items.length];
  new Image().src = next.href ?? next.poster;
}

function largeImage(link) {
  const { alt, currentSrc, dataset } = link.querySelector('img');
  const image = Object.assign(new Image(), { src: link.href, alt, draggable: false });
  if (dataset.backdrop) image.dataset.backdrop = dataset.backdrop;
  // What the page has loaded already stands in until the large one has come.
  else if (currentSrc) image.style.background = `url("${currentSrc}") center / cover`;
  return image;
}

function fullSize() {
  const item = items[current];
  const { width, height } = isVideo(item) ? item : item.dataset;
  return { width: Number(width), height: Number(height) };
}

/** Never above 1, so that only the reader enlarges a picture. */
function fittingScale() {
  const { width, height } = fullSize();
  const other = stage.classList.contains('long') ? MAX_LONG_WIDTH / width : stage.clientHeight / height;
  return Math.min(1, stage.clientWidth / width, other);
}

function layOut() {
  if (!dialog.open) return;
  stage.classList.toggle('zoomed', scale !== null);
  stage.classList.toggle('free', scale !== null || visualViewport.scale > 1.01);
  zoomButton.setAttribute('aria-pressed', scale !== null);
  const { width, height } = fullSize();
  const factor = scale ?? fittingScale();
  Object.assign(stage.firstChild.style, { width: `${width * factor}px`, height: `${height * factor}px` });
}

/** Keeps the part of the picture that is at this point of the screen where it is. */
function zoomTo(wanted, { clientX, clientY } = { clientX: stage.clientWidth / 2, clientY: stage.clientHeight / 2 }) {
  if (isVideo(items[current])) return;
  const before = stage.firstChild.getBoundingClientRect();
  const fitting = fittingScale();
  scale = wanted > fitting * 1.1 ? Math.min(wanted, Math.max(2, fitting * 4)) : null;
  layOut();
  const after = stage.firstChild.getBoundingClientRect();
  const growth = after.width / before.width;
  stage.scrollBy(
    after.left + (clientX - before.left) * growth - clientX,
    after.top + (clientY - before.top) * growth - clientY,
  );
}

/** Shows every pixel, which is how a panorama is best seen. */
function toggleZoom(point) {
  zoomTo(scale === null ? Math.max(1, fittingScale() * 2) : 0, point);
}

function zoomBy(factor) {
  zoomTo((scale ?? fittingScale()) * factor);
}

function panOrStep(direction) {
  if (scale === null) show(current + direction * forward);
  else stage.scrollBy(direction * PAN_PIXELS, 0);
}

const KEYS = {
  ArrowRight: () => panOrStep(1),
  ArrowLeft: () => panOrStep(-1),
  ArrowDown: (pane) => pane.scrollBy(0, PAN_PIXELS),
  ArrowUp: (pane) => pane.scrollBy(0, -PAN_PIXELS),
  PageDown: (pane) => pane.scrollBy(0, pane.clientHeight * 0.9),
  PageUp: (pane) => pane.scrollBy(0, -pane.clientHeight * 0.9),
  Home: () => show(0),
  End: () => show(-1),
  '+': () => zoomBy(ZOOM_STEP),
  '=': () => zoomBy(ZOOM_STEP),
  '-': () => zoomBy(1 / ZOOM_STEP),
  0: () => zoomTo(0),
};

const BUTTONS = {
  previous: () => show(current - 1),
  next: () => show(current + 1),
  zoom: () => toggleZoom(),
  close: () => dialog.close(),
};

for (const [index, item] of items.entries()) {
  if (isVideo(item)) continue;
  item.addEventListener('click', (event) => {
    if (!dialog.showModal || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    for (const video of items.filter(isVideo)) video.pause();
    dialog.showModal();
    show(index);
    // Or going back would scroll to where the viewer was opened.
    history.scrollRestoration = 'manual';
    // So that a phone's Back closes the viewer, not the post.
    history.pushState('viewer', '');
  });
}

for (const button of dialog.querySelectorAll('button')) {
  button.hidden = ['previous', 'next'].includes(button.value) && items.length < 2;
  button.addEventListener('click', BUTTONS[button.value]);
}

addEventListener('popstate', () => {
  dialog.close();
  setTimeout(() => dialog.open || (history.scrollRestoration = 'auto'), 500);
});
new ResizeObserver(layOut).observe(stage);
visualViewport.addEventListener('resize', layOut);

dialog.addEventListener('close', () => {
  if (dialog.open) return;
  stage.replaceChildren();
  if (history.state === 'viewer') history.back();
  items[current].focus({ preventScroll: true });
  items[current].scrollIntoView({ block: 'nearest' });
});

addEventListener('keydown', (event) => {
  const action = KEYS[event.key];
  // A video that has the focus keeps its own keys, and the browser its shortcuts.
  if (!dialog.open || !action || isVideo(event.target) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action(event.target === caption ? caption : stage);
});

stage.addEventListener('pointerdown', (event) => {
  const { target, clientY, isPrimary } = event;
  const seeks = isVideo(target) && clientY > target.getBoundingClientRect().bottom - CONTROLS_PIXELS;
  swipeStart = isPrimary && !seeks && !stage.classList.contains('free') ? event : null;
  swiped = false;
});

stage.addEventListener('pointerup', ({ clientX, clientY }) => {
  if (!swipeStart) return;
  const [across, down] = [clientX - swipeStart.clientX, clientY - swipeStart.clientY];
  swiped = Math.max(Math.abs(across), Math.abs(down)) > SWIPE_PIXELS;
  if (!swiped) return;
  if (Math.abs(across) > Math.abs(down)) show(current - Math.sign(across) * forward);
  else if (!stage.classList.contains('long')) dialog.close();
});

stage.addEventListener('click', (event) => swiped || toggleZoom(event));
