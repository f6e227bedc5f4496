const form = document.querySelector('[name=ownColour]').form;

// Keeps the swatches and the colour picker in step.
form.addEventListener('input', ({ target }) => {
  if (target === form.ownColour) form.colour.value = 'own';
  else if (target.name === 'colour' && target.value !== 'own') form.ownColour.value = target.value;
});
