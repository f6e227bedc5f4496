// Moves photos by dragging and by keys. The form sends the result in its `order` field.
const form = document.querySelector('.r-editor');
const { order } = form.elements;
const grids = [...form.querySelectorAll('.e-grid')];
const pieces = () => [...form.querySelectorAll('.e-pieces [data-key]')];
const tiles = () => [...form.querySelectorAll('.e-tile')];

/** Texts never move. Each ends a grid. */
function arrange(keys) {
  const byKey = new Map(pieces().map((piece) => [piece.dataset.key, piece]));
  let gridIndex = 0;
  for (const piece of keys.map((key) => byKey.get(key))) {
    if (piece?.matches('.e-tile')) grids[gridIndex].append(piece);
    else if (piece) gridIndex += 1;
  }
  renumber();
}

function renumber() {
  tiles().forEach((tile, index) => {
    for (const holder of [tile, document.querySelector(tile.hash)]) {
      holder.querySelector('[data-number]').textContent = index + 1;
    }
  });
}

function onMoved(tile) {
  renumber();
  order.value = pieces()
    .map(({ dataset }) => dataset.key)
    .join(' ');
  form.dispatchEvent(new Event('input'));
  const announcement = form.querySelector('.e-announcement');
  announcement.textContent = announcement.dataset.moved.replace('#', tiles().indexOf(tile) + 1);
}

function ignore(event) {
  event.preventDefault();
  event.stopPropagation();
}

arrange(order.value.split(' '));
form.classList.add('e-draggable');

for (const grid of grids) {
  window.Sortable.create(grid, {
    group: 'figures',
    // A finger that moves at once scrolls the page.
    delay: 250,
    delayOnTouchOnly: true,
    touchStartThreshold: 8,
    // The browser's own dragging would take a tile for a link.
    forceFallback: true,
    fallbackOnBody: true,
    fallbackTolerance: 4,
    // The bar covers the foot of the screen.
    scrollSensitivity: 110,
    animation: matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : 150,
    onEnd({ item }) {
      // Firefox ends a drag with a click, which would open the photo's panel.
      form.addEventListener('click', ignore, { capture: true });
      setTimeout(() => form.removeEventListener('click', ignore, { capture: true }));
      onMoved(item);
    },
  });
  // Under a mouse the browser starts to drag the link all the same, which ends Sortable's drag.
  grid.addEventListener('dragstart', (event) => event.preventDefault());
  // Android answers a long press on a link with a menu.
  grid.addEventListener('contextmenu', (event) => {
    if (grid.querySelector('.sortable-chosen')) event.preventDefault();
  });
}

form.addEventListener('keydown', (event) => {
  const tile = event.target;
  if (!event.shiftKey || !tile.matches('.e-tile')) return;
  const { direction, gridTemplateColumns } = getComputedStyle(tile.parentElement);
  const [right, down] = [direction === 'rtl' ? -1 : 1, gridTemplateColumns.split(' ').length];
  const distance = { ArrowLeft: -right, ArrowRight: right, ArrowUp: -down, ArrowDown: down }[event.key];
  if (!distance) return;
  event.preventDefault();
  const keys = pieces().map(({ dataset }) => dataset.key);
  const from = keys.indexOf(tile.dataset.key);
  keys.splice(Math.max(from + distance, 0), 0, ...keys.splice(from, 1));
  arrange(keys);
  onMoved(tile);
  tile.focus();
});
