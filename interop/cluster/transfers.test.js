import { describeTransfers } from "./support/transfers.js";

describeTransfers(256);
