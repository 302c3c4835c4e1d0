// The grid: moving, selecting, pasting, copying, filling and undoing as a spreadsheet does.
// After a change, or a move to another row, its form sends `grid:change` with the row and all cells' text.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const grids = new WeakMap();

class Grid {
  constructor(form) {
    this.form = form;
    this.cells = [...form.querySelectorAll(".grid tbody tr")].map((row) => [...row.querySelectorAll("input")]);
    this.anchor = this.at = [0, 0];
    this.history = [];
  }

  locate(input) {
    const row = input.closest("tr").sectionRowIndex;
    return [row, this.cells[row].indexOf(input)];
  }

  /** The selected cells, row by row. */
  get selection() {
    const [rows, columns] = [0, 1].map((axis) => [this.anchor[axis], this.at[axis]].sort((a, b) => a - b));
    return this.cells.slice(rows[0], rows[1] + 1).map((row) => row.slice(columns[0], columns[1] + 1));
  }

  get isRange() {
    return String(this.anchor) !== String(this.at);
  }

  arrive(input) {
    const before = this.at[0];
    this.at = this.locate(input);
    if (!this.extending) this.anchor = this.at;
    this.extending = false;
    this.form.querySelectorAll(".selected").forEach((cell) => cell.classList.remove("selected"));
    if (this.isRange) this.selection.flat().forEach((cell) => cell.classList.add("selected"));
    input.select();
    if (before !== this.at[0]) this.announce();
  }

  move([down, right], extend) {
    const next = this.cells[this.at[0] + down]?.[this.at[1] + right];
    if (!next) return;
    this.extending = extend;
    next.focus();
  }

  /** Puts text into cells, given as [cell, text] pairs, as one step that can be undone. */
  write(changes, { undoable = true } = {}) {
    const open = changes.filter(([cell]) => !cell.readOnly);
    if (undoable) this.history.push(open.map(([cell]) => [cell, cell.value]));
    for (const [cell, text] of open) cell.value = text;
    this.changed(open.map(([cell]) => cell));
  }

  changed(cells) {
    for (const cell of cells) {
      cell.classList.toggle("changed", cell.value !== cell.defaultValue);
      cell.removeAttribute("aria-invalid");
      cell.removeAttribute("title");
    }
    this.form.dataset.typed = "";
    this.announce();
  }

  announce() {
    const detail = { row: this.at[0], cells: this.cells.map((row) => row.map((cell) => cell.value)) };
    this.form.dispatchEvent(new CustomEvent("grid:change", { bubbles: true, detail }));
  }

  paste(text) {
    const block = text.replace(/(\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/).map((line) => line.split("\t").map((part) => part.trim()));
    const selected = this.selection;
    const [top, left] = this.locate(selected[0][0]);
    const changes =
      block.flat().length === 1
        ? selected.flat().map((cell) => [cell, block[0][0]])
        : block.flatMap((line, row) => line.map((part, column) => [this.cells[top + row]?.[left + column], part]));
    // Dropping what does not fit would hide that the hours had slipped by a heading's row.
    const overflows = changes.some(([cell, part]) => !cell && part);
    this.form.querySelector("[data-overflow]").hidden = !overflows;
    if (!overflows) this.write(changes.filter(([cell]) => cell));
  }

  /** Copies the selection's first row down through it or, from a single row, to the end of the grid. */
  fillDown() {
    const [first, ...rest] = this.selection;
    const [top, left] = this.locate(first[0]);
    const below = rest.length ? rest : this.cells.slice(top + 1).map((row) => row.slice(left, left + first.length));
    this.write(below.flatMap((row) => row.map((cell, column) => [cell, first[column].value])));
  }

  /** Tab alone would take a key for each cell. From the last one it leads on, where there is no button. */
  leave() {
    (this.form.querySelector("button.primary") ?? this.cells.flat().at(-1)).focus();
  }

  /** Does what a key asks, and says whether it was one of the grid's. */
  press({ key, shiftKey, ctrlKey, metaKey, target }) {
    const command = ctrlKey || metaKey;
    const whole = target.selectionStart === 0 && target.selectionEnd === target.value.length;
    const editing = !whole && { ArrowLeft: target.selectionStart > 0, ArrowRight: target.selectionEnd < target.value.length }[key];
    if (key in STEPS && !editing) this.move(STEPS[key], shiftKey);
    else if (key === "Enter" && command) this.form.requestSubmit();
    else if (key === "Enter") this.move([shiftKey ? -1 : 1, 0], false);
    else if (key === "Escape") this.leave();
    else if (key === "F2") target.setSelectionRange(target.value.length, target.value.length);
    else if (["Delete", "Backspace"].includes(key) && this.isRange) this.write(this.selection.flat().map((cell) => [cell, ""]));
    else if (key.toLowerCase() === "d" && command) this.fillDown();
    else if (key.toLowerCase() === "z" && !shiftKey && command) this.write(this.history.pop() ?? [], { undoable: false });
    else return false;
    return true;
  }
}

function gridOf(form) {
  if (!grids.has(form)) grids.set(form, new Grid(form));
  return grids.get(form);
}

function onCell(name, handle) {
  document.addEventListener(name, (event) => {
    if (event.target.matches?.(".grid input")) handle(gridOf(event.target.form), event);
  });
}

onCell("pointerdown", (grid, event) => (grid.extending = event.shiftKey && event.target !== document.activeElement));
onCell("focusin", (grid, event) => grid.arrive(event.target));
onCell("keydown", (grid, event) => grid.press(event) && event.preventDefault());
onCell("input", (grid, event) => grid.changed([event.target]));
onCell("beforeinput", (grid, { target }) => {
  const last = grid.history.at(-1);
  if (last?.length !== 1 || last[0][0] !== target) grid.history.push([[target, target.value]]);
});
onCell("paste", (grid, event) => {
  event.preventDefault();
  grid.paste(event.clipboardData.getData("text/plain"));
});
onCell("copy", (grid, event) => {
  if (!grid.isRange) return;
  event.preventDefault();
  event.clipboardData.setData("text/plain", grid.selection.map((row) => row.map((cell) => cell.value).join("\t")).join("\n"));
});

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.elt.matches(".grid-plot")) detail.parameters._plot = gridOf(detail.elt.closest("form")).at[0];
});
