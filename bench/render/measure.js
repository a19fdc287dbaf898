export const rows = Array.from({ length: 1000 }, (_, id) => ({
  id,
  name: id % 4 ? `Item number ${id}` : `Item <${id}> & "more"`,
  note: "Most text has nothing in it to escape",
}));

/** Prints the page that `render` gives, and how many it makes a second once it is warm. */
export async function measure(render) {
  const rate = async () => {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < 2000; count++) await render();
    return (count * 1000) / (performance.now() - start);
  };
  await rate();
  console.log(JSON.stringify({ page: await render(), rate: await rate() }));
}
