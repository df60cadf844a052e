/** Stands in for the real worker, and misbehaves as a file's name says. */
export default async function lintBatch({ jobs, position }) {
  for (const [index, { file }] of jobs.entries()) {
    Atomics.store(position, 0, index);
    if (file === 'hangs') for (;;);
    if (file === 'throws') throw new Error('out of luck');
    if (file === 'dies') await runOutOfMemory();
  }
  return jobs.map(({ file }) => ({ file, status: 'analysed', findings: [] }));
}

/** An uncaught error ends the thread as a full heap does, without filling one. */
function runOutOfMemory() {
  return new Promise(() => {
    setImmediate(() => {
      throw Object.assign(new Error('heap'), { code: 'ERR_WORKER_OUT_OF_MEMORY' });
    });
  });
}
