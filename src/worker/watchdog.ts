// A thread of its own, so that it ends an orphaned engine even while the main thread is stuck in a job.
import { workerData } from 'node:worker_threads'

const serverPid = workerData as number

function isServerAlive(): boolean {
  // POSIX gives an orphan a new parent. Windows does not, so there the server is asked for by its id.
  if (process.platform !== 'win32') return process.ppid === serverPid
  try {
    return process.kill(serverPid, 0)
  } catch {
    return false
  }
}

setInterval(() => isServerAlive() || process.kill(process.pid, 'SIGKILL'), 500)
