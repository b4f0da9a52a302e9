import { databaseSuite } from './suite';
import { OLDER } from './support';

databaseSuite(OLDER);
