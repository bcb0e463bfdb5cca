/** Runs in the page, and lists whatever overlaps, wraps, is clipped or is too small for a finger. */
export function layoutFaults() {
  const name = (element) =>
    (element.getAttribute('aria-label') ?? element.textContent).trim().slice(0, 40) || element.className;
  const all = (selector, root = document) =>
    [...root.querySelectorAll(selector)].filter((each) => each.checkVisibility({ visibilityProperty: true }));
  const box = (element) => element.getBoundingClientRect();
  const meet = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  const sticksOut = (inner, outer) =>
    inner.left < outer.left - 1 ||
    inner.right > outer.right + 1 ||
    inner.top < outer.top - 1 ||
    inner.bottom > outer.bottom + 1;
  const faults = [];
  const noneMeet = (elements) =>
    elements.forEach((a, i) => {
      for (const b of elements.slice(i + 1))
        if (!a.contains(b) && !b.contains(a) && meet(box(a), box(b)))
          faults.push(`overlap: ${name(a)} and ${name(b)}`);
    });
  const textBox = (element) => {
    const range = document.createRange();
    range.selectNodeContents(element);
    return range.getBoundingClientRect();
  };

  const CONTROLS = 'button, select, input:not([hidden], [aria-hidden]), a, summary';
  for (const control of all(CONTROLS))
    if (Math.min(control.offsetWidth, control.offsetHeight) < 44) faults.push(`small: ${name(control)}`);
  for (const area of all('.app, .scroll, .status-bar, .control-bar, .dialog, .popover'))
    if (area.scrollWidth > area.clientWidth + 1) faults.push(`too wide: ${name(area)}`);
  for (const area of all('.scroll, .status-bar, .control-bar')) noneMeet(all(CONTROLS, area));

  for (const row of all('.status-bar, .control-bar, [role=tablist]')) {
    if (row.offsetHeight > 60) faults.push(`wraps: ${name(row)}`);
    noneMeet([...row.children]);
  }
  for (const holder of all('.button, [role=tab], .plate, .arming-state, .two-lines, figcaption'))
    if (
      holder.textContent &&
      sticksOut(textBox(holder), { ...box(holder).toJSON(), top: -Infinity, bottom: Infinity })
    )
      faults.push(`clipped: ${name(holder)}`);
  for (const shown of all('.bar-select .shown'))
    if (sticksOut(textBox(shown), box(shown.parentElement))) faults.push(`clipped: ${name(shown)}`);
  for (const cell of all('th, td, dt, dd').filter(({ textContent }) => /^\w{2,14}$/.test(textContent)))
    if (textBox(cell).height > 30 && cell.children.length === 0) faults.push(`broken word: ${name(cell)}`);
  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  for (const field of all('.page select, .page input:not([hidden], [aria-hidden])')) {
    const style = getComputedStyle(field);
    const text = field.selectedOptions?.[0]?.text ?? (field.value || field.placeholder);
    ruler.font = `${style.fontSize} ${style.fontFamily}`;
    const room = field.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
    if (ruler.measureText(text).width > room + 2) faults.push(`clipped: ${text}`);
  }

  for (const frame of all('.picture-frame')) {
    const parts = all(
      '.plate, .tape .window, .tape .value, .touch-stick, .picture-tools .button, .stage-message, .stage-foot',
      frame,
    );
    noneMeet(parts);
    for (const part of parts)
      if (sticksOut(box(part), box(frame))) faults.push(`off the picture: ${name(part)}`);
    const [canvas] = all(':scope > canvas:not(.stale)', frame);
    const stretch = canvas && canvas.width / canvas.height / (frame.offsetWidth / frame.offsetHeight);
    if (canvas && getComputedStyle(canvas).objectFit === 'cover' && (stretch > 1.26 || stretch < 0.69))
      faults.push('too much of the picture is cropped');
  }
  return faults;
}
