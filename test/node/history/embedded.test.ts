import { testHistory } from "./suite.js";

testHistory(() => ({ history_enabled: true }));
