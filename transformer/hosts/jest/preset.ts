import { SOURCE_NAME } from '../../core/endings';

const transform = { [SOURCE_NAME.source]: [require.resolve('./transformer'), {}] };

/** `preset: 'ts-with'` */
export = { transform };
