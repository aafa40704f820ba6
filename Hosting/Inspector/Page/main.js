import { setUpBoot } from './boot.js';
import { stayConnected } from './connection.js';
import { setUpFiles } from './files.js';
import { setUpFrame } from './frame.js';
import { addToLog, clearLog, setUpLogcat } from './logcat.js';
import { refreshMessages, setUpMessages } from './messages.js';
import { setUpPhone } from './phone.js';
import { setUpProcesses } from './processes.js';
import { setUpShell } from './shell.js';
import { setUpTasks } from './tasks.js';

setUpPhone();
setUpTasks();
setUpMessages();
setUpProcesses();
setUpBoot();
setUpLogcat();
setUpShell();
setUpFiles();

// Each connection brings the whole log again. This comes first, since it also takes the token that the panels need.
stayConnected(clearLog, entries => {
  addToLog(entries);
  refreshMessages();
});
setUpFrame();
