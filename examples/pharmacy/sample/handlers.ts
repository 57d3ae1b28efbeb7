// What `npm run dev` loads: the app's handlers, on sample data in the database that `dev` has started.
import { createSampleDatabase } from './database.ts';

await createSampleDatabase(process.env.DATABASE_URL);

export { default } from '../src/chat/handlers.ts';
